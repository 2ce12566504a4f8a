"""Run folders: planning cases, running them and gathering their rows."""
