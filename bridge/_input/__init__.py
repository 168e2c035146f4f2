"""Reading what users give: entries, text, files and other libraries' matrices."""
