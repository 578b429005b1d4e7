"""What panels know and do apart from the screen: settings, background jobs, and the code they show."""
