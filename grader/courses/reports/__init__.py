"""What staff read about a class: the gradebook, dashboards and exports. Nothing here writes."""
