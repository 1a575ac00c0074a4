"""The replies to /help and /start, to thanks, and to a question that was not understood."""

from collections.abc import Mapping

from bot.wording import examples
from bot.wording.phrases import lines, paragraphs

WELCOME = "どういたしまして。"
UNSURE = "知りたいことに近いものを選んでください。"
UNSURE_OF_ALL = lines("質問が分かりませんでした。", f"例: {examples.QUESTION}")


def help_text(menu: Mapping[str, str]) -> str:
    return paragraphs(
        "気象庁の警報・注意報の基準を答え、選んだ市町村の発表や解除をお知らせします。",
        lines(
            "ふだんの言葉で聞けます",
            f"・{examples.QUESTION}",
            f"・{examples.TOWN}で風速15mなら?",
            f"・{examples.TOWN}はいまどう?",
            "・警報出てる? いつから? いつまで?",
            "・いま風何メートル? 基準まであと何cm?",
            "・ピークは? 今夜は? 周りの町は?",
            "・警報だけにして / 夜中は止めて",
            "・風速10m超えたら教えて",
            "・実効湿度とは?",
        ),
        lines(
            *(f"/{name} {text}" for name, text in menu.items() if name not in ("help", "start")),
            examples.command("subscribe"),
            "グループで返事がないときは、コマンドの直後に「@ボットのユーザー名」を付けるか、ボットの発言に返信してください。",
        ),
        lines(
            "通知は4種類です",
            "【気象庁発表】警報・注意報の発表、切り替え、解除と、線状降水帯や竜巻などの速報",
            "【観測】アメダスの値が基準に達したとき、戻ったとき",
            "【見通し】気象庁がこの先、警報級を見込んだとき(早期注意情報の[高]も)",
            "【独自基準】/rule で決めた基準に該当したときや、決めた時刻",
        ),
        "気象庁のデータを加工しています。避難の判断には、自治体と気象庁の情報も確認してください。",
    )


def your_id(user: int) -> str:
    return f"あなたのTelegramユーザーID: {user}"
