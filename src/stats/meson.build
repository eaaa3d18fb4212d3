subdir('risk')
subdir('excess')
