"""Regions in everyday use that are no area of JMA's warnings."""

INFORMAL_REGIONS = (
    *("道北", "道東", "道南", "道央", "県北", "県南", "県央", "県西", "県東", "首都圏", "東日本", "西日本", "北日本"),
    *("東北", "関東", "甲信", "北陸", "東海", "近畿", "関西", "山陰", "山陽", "四国", "九州"),
)
