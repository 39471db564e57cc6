package write

// A Film is PNG files of one size, which can be read in any order.
type Film struct {
	Frames int
	FPS    float64
	// Frame returns a frame, counted from 0. It fails once the work is cancelled.
	Frame func(i int) ([]byte, error)
}
