"""The regions of the bundled towns, for use until JMA's tables have been downloaded. Source: 気象庁."""

from bot.places.regions import Division, Tier

DIVISIONS = (
    Division(Tier.CLASS10, "012010", "上川地方", ("0120400",)),
    Division(Tier.CLASS10, "011000", "宗谷地方", ("0121400",)),
    Division(Tier.CLASS10, "015020", "日高地方", ("0161000",)),
    Division(Tier.CLASS10, "220040", "西部", ("2222100",)),
    Division(Tier.CLASS10, "450020", "北部平野部", ("4540200",)),
    Division(Tier.CLASS15, "012012", "上川中部", ("0120400",)),
    Division(Tier.CLASS15, "011011", "宗谷北部", ("0121400",)),
    Division(Tier.CLASS15, "015022", "日高中部", ("0161000",)),
    Division(Tier.CLASS15, "220042", "遠州南", ("2222100",)),
    Division(Tier.CLASS15, "450022", "西都・高鍋地区", ("4540200",)),
)
