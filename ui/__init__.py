"""What people look at: map styles, the report, the menu and the toolbar."""
