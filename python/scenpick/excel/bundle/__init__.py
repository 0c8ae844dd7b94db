"""One zip that installs scenpick on a Windows computer that has no Python."""
