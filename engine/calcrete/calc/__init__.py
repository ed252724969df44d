"""The declaration language: a formula is written once, and is both computed and printed."""
