# What the styles, the project and the report share.
embed = [find_program('python3'), files('embed.py'), '@OUTPUT@']
