package gl

// #cgo CFLAGS: -DGL_SILENCE_DEPRECATION
// #cgo LDFLAGS: -framework OpenGL
// #include <dlfcn.h>
// #include <stdlib.h>
// #include <OpenGL/OpenGL.h>
//
// static void *frondProcAddress(const char *name) { return dlsym(RTLD_DEFAULT, name); }
//
// static void *frondOpenContext(void) {
//     CGLPixelFormatAttribute wanted[] = {
//         kCGLPFAOpenGLProfile, (CGLPixelFormatAttribute)kCGLOGLPVersion_GL4_Core,
//         kCGLPFAAllowOfflineRenderers, (CGLPixelFormatAttribute)0};
//     CGLPixelFormatObj format = NULL;
//     CGLContextObj context = NULL;
//     GLint screens;
//     if (CGLChoosePixelFormat(wanted, &format, &screens) != kCGLNoError || !format) return NULL;
//     CGLCreateContext(format, NULL, &context);
//     CGLReleasePixelFormat(format);
//     if (context) CGLSetCurrentContext(context);
//     return context;
// }
//
// static void frondCloseContext(void *context) {
//     CGLSetCurrentContext(NULL);
//     CGLReleaseContext(context);
// }
import "C"

import (
	"errors"
	"unsafe"
)

const installAdvice = "use `backend cpu`"

func procAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.frondProcAddress(text)
}

// openNative makes a core context current on this thread. CGL needs neither a
// window nor the main thread.
func openNative() (platform string, release func(), err error) {
	context := C.frondOpenContext()
	if context == nil {
		return "", nil, errors.New("no OpenGL: macOS offers no version 4.1 context here; " + installAdvice)
	}
	return "CGL", func() { C.frondCloseContext(context) }, nil
}
