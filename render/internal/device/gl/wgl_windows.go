package gl

// #cgo LDFLAGS: -lopengl32 -lgdi32 -luser32
// #include <stdlib.h>
// #include "wgl_windows.h"
import "C"

import (
	"errors"
	"runtime"
	"unsafe"
)

const installAdvice = "install the driver from the GPU's maker, or use `backend cpu`"

func procAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.frondProcAddress(text)
}

// openNative makes a core context current on this thread.
func openNative() (platform string, release func(), err error) {
	// Handles have pointer types but are not addresses, so they stay out of Go's memory.
	w := (*C.FrondWGL)(C.malloc(C.sizeof_FrondWGL))
	*w = C.FrondWGL{}
	opened, closed := make(chan bool), make(chan struct{})
	go serveWindow(w, opened, closed)
	hasWindow := <-opened
	release = func() {
		if hasWindow {
			C.frondClose(w)
		}
		<-closed
		C.free(unsafe.Pointer(w))
	}
	if !hasWindow || C.frondOpenContext(w) == 0 {
		release()
		return "", nil, errors.New("no OpenGL: Windows opens no context on this desktop; " + installAdvice)
	}
	for _, minor := range []C.int{3, 1} {
		if C.frondUpgradeContext(w, 4, minor) != 0 {
			return "WGL", release, nil
		}
	}
	release()
	return "", nil, errors.New("no OpenGL: no WGL driver offers version 4.1 or later; " + installAdvice)
}

// serveWindow gives the hidden window a thread of its own. A program that broadcasts a
// message waits for every window to answer, and the context's thread never would.
func serveWindow(w *C.FrondWGL, opened chan<- bool, closed chan<- struct{}) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(closed)
	ok := C.frondOpenWindow(w) != 0
	if opened <- ok; ok {
		C.frondServeWindow(w)
	}
}
