"""How the data of each kind of button in `presses` begins. Buttons stay in chats for years, so none may change."""

UPLOAD = "upload|"
SETTING = "set|"
MUTE = "set|mute|"
WISH = "set|wish|"
