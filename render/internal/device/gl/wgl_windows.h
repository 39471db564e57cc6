#include <windows.h>

// A FrondWGL is a context, and the hidden window that WGL needs for it.
typedef struct {
    HWND window;
    HDC device;
    HGLRC context;
} FrondWGL;

void *frondProcAddress(const char *name);
int frondOpenWindow(FrondWGL *w);
void frondServeWindow(FrondWGL *w);
int frondOpenContext(FrondWGL *w);
int frondUpgradeContext(FrondWGL *w, int major, int minor);
void frondClose(FrondWGL *w);
