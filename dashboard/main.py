"""Run by `panel serve` for each visitor, after `app_hooks` has imported the packages."""

from dashboard.ui.app import serve_visitor

serve_visitor()
