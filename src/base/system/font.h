/// A plain font that this system is sure to have. No one name serves on all of them.
#ifndef RS_BASE_SYSTEM_FONT_H
#define RS_BASE_SYSTEM_FONT_H

#ifdef _WIN32
#define RS_PLAIN_FONT "Arial"
#else
#define RS_PLAIN_FONT "Sans Serif"
#endif

#endif
