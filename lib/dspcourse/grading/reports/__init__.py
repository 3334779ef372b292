"""What people get: feedback, the report, and the CSV for an LMS."""
