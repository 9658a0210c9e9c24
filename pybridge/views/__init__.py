"""What people see: text for the terminal, pictures, and pages."""
