"""早期注意情報: JMA's chance of a warning in the coming days."""
