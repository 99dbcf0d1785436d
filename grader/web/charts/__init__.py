"""Charts, laid out here and drawn by parts/charts.html, which also gives each one's figures as a table."""
