"""時系列情報: what JMA expects over the next day."""
