// Package window is the viewer: a window in which to explore and edit a scene.
// docs/viewer.md describes its use.
package window

// Options says what to show.
type Options struct {
	// Scene is a gallery name or a file, as scene.Open takes. A file is reloaded when
	// it changes.
	Scene string
	// Settings holds keys and values, as scene.Open takes. The size is that of the window.
	Settings [][2]string
	// Rehearse, if "pan", "orbit", "zoom" or "drag", has the viewer make that gesture by itself
	// for so many Frames, finish the picture, and return.
	Rehearse string
	Frames   int
}

// A Report says how the viewer did.
type Report struct {
	Backend string `json:"backend"`
	Device  string `json:"device"`
	// Frames counts the frames drawn. Their times run from reading the input to
	// presenting, and leave out any wait for input.
	Frames       int     `json:"frames"`
	MedianFrame  float64 `json:"median_frame_ms"`
	SlowFrame    float64 `json:"p99_frame_ms"`
	FirstPicture float64 `json:"first_picture_ms"`
	// Pictures counts the frames that show a picture newly drawn for their own view.
	Pictures int `json:"pictures"`
	// Shrink is how many times smaller than the plot those pictures were planned, on average.
	Shrink float64 `json:"mean_shrink"`
}
