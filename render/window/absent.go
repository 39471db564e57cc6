//go:build !cgo || egl

package window

import (
	"context"
	"errors"
)

// Run fails in a build without GLFW.
func Run(context.Context, Options) (Report, error) {
	return Report{}, errors.New("this frond was built without a window (no cgo, or -tags egl); frond render draws to a file")
}
