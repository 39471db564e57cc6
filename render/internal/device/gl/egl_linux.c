//go:build cgo

// Opens a window-less context through EGL. The libraries are loaded at run
// time, so that the program starts, and can say what to install, without them.

#include <dlfcn.h>
#include <stddef.h>
#include <stdint.h>

#include "egl_linux.h"

enum {
    NONE = 0x3038,
    SURFACE_TYPE = 0x3033,
    RENDERABLE_TYPE = 0x3040,
    OPENGL_BIT = 0x0008,
    OPENGL_API = 0x30A2,
    CONTEXT_MAJOR_VERSION = 0x3098,
    CONTEXT_MINOR_VERSION = 0x30FB,
    CONTEXT_PROFILE_MASK = 0x30FD,
    CORE_PROFILE_BIT = 0x0001,
    RESET_NOTIFICATION_STRATEGY = 0x31BD,
    LOSE_CONTEXT_ON_RESET = 0x31BF,
    PLATFORM_DEVICE = 0x313F,
    PLATFORM_SURFACELESS = 0x31DD,
    MAX_DEVICES = 16,
};

static void *(*getProcAddress)(const char *);
static unsigned (*initialize)(void *, int32_t *, int32_t *);
static unsigned (*bindAPI)(unsigned);
static unsigned (*chooseConfig)(void *, const int32_t *, void **, int32_t, int32_t *);
static void *(*createContext)(void *, void *, void *, const int32_t *);
static unsigned (*destroyContext)(void *, void *);
static unsigned (*makeCurrent)(void *, void *, void *, void *);
static unsigned (*releaseThread)(void);
static void *(*getPlatformDisplay)(unsigned, void *, const int32_t *);
static unsigned (*queryDevices)(int32_t, void **, int32_t *);

int frondLoadEGL(void) {
    void *library = dlopen("libEGL.so.1", RTLD_NOW);
    if (!library) {
        return 0;
    }
    getProcAddress = dlsym(library, "eglGetProcAddress");
    initialize = dlsym(library, "eglInitialize");
    bindAPI = dlsym(library, "eglBindAPI");
    chooseConfig = dlsym(library, "eglChooseConfig");
    createContext = dlsym(library, "eglCreateContext");
    destroyContext = dlsym(library, "eglDestroyContext");
    makeCurrent = dlsym(library, "eglMakeCurrent");
    releaseThread = dlsym(library, "eglReleaseThread");
    if (!getProcAddress || !initialize || !bindAPI || !chooseConfig || !createContext ||
        !destroyContext || !makeCurrent || !releaseThread) {
        return 0;
    }
    getPlatformDisplay = getProcAddress("eglGetPlatformDisplayEXT");
    queryDevices = getProcAddress("eglQueryDevicesEXT");
    return getPlatformDisplay != NULL;
}

void *frondProcAddress(const char *name) { return getProcAddress(name); }

void *frondDeviceDisplay(int index) {
    void *devices[MAX_DEVICES];
    int32_t count = 0;
    if (!queryDevices || !queryDevices(MAX_DEVICES, devices, &count) || index >= count) {
        return NULL;
    }
    return getPlatformDisplay(PLATFORM_DEVICE, devices[index], NULL);
}

void *frondSurfacelessDisplay(void) { return getPlatformDisplay(PLATFORM_SURFACELESS, NULL, NULL); }

void *frondOpenContext(void *display, int major, int minor) {
    const int32_t wanted[] = {SURFACE_TYPE, 0, RENDERABLE_TYPE, OPENGL_BIT, NONE};
    const int32_t version[] = {
        RESET_NOTIFICATION_STRATEGY, LOSE_CONTEXT_ON_RESET,
        CONTEXT_MAJOR_VERSION, major, CONTEXT_MINOR_VERSION, minor,
        CONTEXT_PROFILE_MASK, CORE_PROFILE_BIT, NONE,
    };
    void *config = NULL;
    int32_t count = 0;
    if (!initialize(display, NULL, NULL) || !bindAPI(OPENGL_API) ||
        !chooseConfig(display, wanted, &config, 1, &count)) {
        return NULL;
    }
    // Some drivers end the process at a reset, unless the context asked to be told of it.
    void *context = createContext(display, count > 0 ? config : NULL, NULL, version);
    if (!context) {
        context = createContext(display, count > 0 ? config : NULL, NULL, version + 2);
    }
    if (context && !makeCurrent(display, NULL, NULL, context)) {
        destroyContext(display, context);
        return NULL;
    }
    return context;
}

// The display stays initialised: other contexts of this process share it.
void frondCloseContext(void *display, void *context) {
    makeCurrent(display, NULL, NULL, NULL);
    destroyContext(display, context);
    releaseThread();
}

// go-gl names one symbol of libGL. Defining it here lets the linker drop that
// library. A program that does call it still reaches the real one.
__attribute__((weak, visibility("hidden"))) void *glXGetProcAddress(const unsigned char *name) {
    void *library = dlopen("libGL.so.1", RTLD_NOW);
    void *(*real)(const unsigned char *) = library ? dlsym(library, "glXGetProcAddress") : NULL;
    return real ? real(name) : NULL;
}
