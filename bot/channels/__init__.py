"""The ways to and from people, each with its own pace, length limit and addresses. Knows no weather."""
