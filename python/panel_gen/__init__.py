"""The panel-gen command. This package has no Python interface."""
