"""Random Palgol programs that are well typed and end, and graphs to run them on."""
