"""From the paths and letters of a PDF's page to panels."""
