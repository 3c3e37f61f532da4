"""Files that declare their structure: one module for each format."""
