"""From cells and machine exports to typed cases."""
