//go:build cgo

// Opens a context through WGL, on a window that is never shown or drawn to.

#include <stdint.h>

#include "wgl_windows.h"

enum {
    CONTEXT_MAJOR_VERSION = 0x2091,
    CONTEXT_MINOR_VERSION = 0x2092,
    CONTEXT_PROFILE_MASK = 0x9126,
    CORE_PROFILE_BIT = 0x0001,
    RESET_NOTIFICATION_STRATEGY = 0x8256,
    LOSE_CONTEXT_ON_RESET = 0x8252,
};

// The driver has only what came after OpenGL 1.1, and some drivers say "none" with
// a small number in place of NULL.
void *frondProcAddress(const char *name) {
    intptr_t address = (intptr_t)wglGetProcAddress(name);
    if (address >= -1 && address <= 3) {
        address = (intptr_t)GetProcAddress(GetModuleHandleW(L"opengl32.dll"), name);
    }
    return (void *)address;
}

// The system's STATIC class saves registering one.
int frondOpenWindow(FrondWGL *w) {
    w->window = CreateWindowExW(WS_EX_TOOLWINDOW, L"STATIC", L"frond", WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN,
                                0, 0, 1, 1, NULL, NULL, GetModuleHandleW(NULL), NULL);
    return w->window != NULL;
}

// Answers messages until frondClose, and then destroys the window.
void frondServeWindow(FrondWGL *w) {
    MSG message;
    while (GetMessageW(&message, NULL, 0, 0) > 0 && message.message != WM_APP) {
        DispatchMessageW(&message);
    }
    DestroyWindow(w->window);
}

// Makes a legacy context current, since only such a one can find the call that makes a
// core context.
int frondOpenContext(FrondWGL *w) {
    const PIXELFORMATDESCRIPTOR wanted = {
        .nSize = sizeof wanted,
        .nVersion = 1,
        .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
        .iPixelType = PFD_TYPE_RGBA,
        .cColorBits = 24,
    };
    if (!(w->device = GetDC(w->window))) {
        return 0;
    }
    int format = ChoosePixelFormat(w->device, &wanted);
    if (!format || !SetPixelFormat(w->device, format, &wanted)) {
        return 0;
    }
    w->context = wglCreateContext(w->device);
    return w->context && wglMakeCurrent(w->device, w->context);
}

// Replaces the legacy context by a core one, which reports resets if the driver can.
int frondUpgradeContext(FrondWGL *w, int major, int minor) {
    HGLRC (WINAPI *create)(HDC, HGLRC, const int *) = frondProcAddress("wglCreateContextAttribsARB");
    const int wanted[] = {
        RESET_NOTIFICATION_STRATEGY, LOSE_CONTEXT_ON_RESET,
        CONTEXT_MAJOR_VERSION, major, CONTEXT_MINOR_VERSION, minor,
        CONTEXT_PROFILE_MASK, CORE_PROFILE_BIT, 0,
    };
    if (!create) {
        return 0;
    }
    HGLRC core = create(w->device, NULL, wanted);
    if (!core && !(core = create(w->device, NULL, wanted + 2))) {
        return 0;
    }
    if (!wglMakeCurrent(w->device, core)) {
        wglDeleteContext(core);
        wglMakeCurrent(w->device, w->context);
        return 0;
    }
    wglDeleteContext(w->context);
    w->context = core;
    return 1;
}

// Frees as much as was opened.
void frondClose(FrondWGL *w) {
    if (w->context) {
        wglMakeCurrent(NULL, NULL);
        wglDeleteContext(w->context);
    }
    if (w->device) {
        ReleaseDC(w->window, w->device);
    }
    PostMessageW(w->window, WM_APP, 0, 0);
}
