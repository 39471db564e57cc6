package gl

// #cgo LDFLAGS: -ldl
// #include <stdlib.h>
// #include "egl_linux.h"
import "C"

import (
	"errors"
	"sync"
	"unsafe"
)

const installAdvice = "install a driver: on Debian or Ubuntu, sudo apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri"

var loadEGL = sync.OnceValue(func() bool { return C.frondLoadEGL() != 0 })

func procAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.frondProcAddress(text)
}

// openNative makes a core context current on this thread. Drivers list their
// hardware before their software devices, so the first to open is the best.
func openNative() (platform string, release func(), err error) {
	if !loadEGL() {
		return "", nil, errors.New("no OpenGL: libEGL.so.1 or its driver is missing; " + installAdvice)
	}
	for i := C.int(0); ; i++ {
		display := C.frondDeviceDisplay(i)
		if display == nil {
			break
		}
		if release := openOn(display); release != nil {
			return "EGL device", release, nil
		}
	}
	if display := C.frondSurfacelessDisplay(); display != nil {
		if release := openOn(display); release != nil {
			return "EGL surfaceless", release, nil
		}
	}
	return "", nil, errors.New("no OpenGL: no EGL driver offers version 4.1 or later; " + installAdvice)
}

func openOn(display unsafe.Pointer) (release func()) {
	for _, minor := range []C.int{3, 1} {
		if context := C.frondOpenContext(display, 4, minor); context != nil {
			return func() { C.frondCloseContext(display, context) }
		}
	}
	return nil
}
