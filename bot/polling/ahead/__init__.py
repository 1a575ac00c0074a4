"""What JMA expects: 時系列情報 and 早期注意情報."""
