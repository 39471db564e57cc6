//go:build cgo && !linux && !darwin && !windows

package gl

import (
	"errors"
	"runtime"
	"unsafe"
)

const installAdvice = "use `backend cpu`"

func procAddress(string) unsafe.Pointer { return nil }

func openNative() (platform string, release func(), err error) {
	return "", nil, errors.New("no OpenGL: frond cannot open a context without a window on " + runtime.GOOS + "; " + installAdvice)
}
