"""The database: its tables, its connection and the settings that locate it."""
