"""Reports. Each reads results and computes nothing."""
