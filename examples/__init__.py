"""Models that are built, solved with CalculiX and assessed, each by one command."""
