"""The HTML and PDF reports, and the check workbook. Only here are single cases looked at."""
