"""Whether a file or folder is scenpick's own earlier output, with nothing of the user's in it."""
