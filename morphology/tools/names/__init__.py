"""Finding the names of people, places and organisations in running text."""
