package measure

import "errors"

var (
	// ErrNotOnLine means that a function on a fractal was asked for its value at an x.
	// [Evaluator.Vertices] gives its values.
	ErrNotOnLine = errors.New("this function is on a fractal, and not of x alone")

	// ErrEndless means that a grid was asked for on a domain that has an end at infinity.
	ErrEndless = errors.New("this continuation's domain has no end")
)

// An OptionError says that a field of [Options] cannot be honoured for this scene or point.
type OptionError struct {
	Option string // the name of the field
	Err    error
}

func (e *OptionError) Error() string { return "Options." + e.Option + ": " + e.Err.Error() }

// Unwrap returns the fault without the option's name.
func (e *OptionError) Unwrap() error { return e.Err }

// unsupported says that a method does not apply to the scene or to the options.
// It matches errors.ErrUnsupported.
type unsupported string

func (u unsupported) Error() string { return string(u) }

func (unsupported) Is(target error) bool { return target == errors.ErrUnsupported }
