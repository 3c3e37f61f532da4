"""From pixels to panels."""
