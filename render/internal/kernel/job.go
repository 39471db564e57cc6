// Package kernel is the contract between the planner and the back ends: the
// records that cross to a device, and what a device must do with them.
package kernel

import "image"

const (
	// Lanes is how many orbits share a job: the size of a workgroup.
	Lanes = 128
	// MaxJobPoints keeps an orbit far below the 65,535 loop iterations at which
	// llvmpipe silently ends an invocation, and 255 times a count within 32 bits.
	MaxJobPoints = Lanes * 2048
	// WarmUp is how many unplotted steps begin an orbit.
	WarmUp = 8
	// StartBits is the base-2 logarithm of the number of starting points.
	StartBits = 12
	// Patch is the side, in pixels, of the square whose counters fit in the
	// shared memory of a workgroup, or in the first-level cache of a core.
	Patch = 64
	// TintedPatch is Patch for points that have colours of their own, and so four counters a pixel.
	TintedPatch = Patch / 2
	// TraceSteps is the length of a traced orbit.
	TraceSteps = 48
	// MaxStrokeMarks is the most marks in one Stroke.
	MaxStrokeMarks = 256
)

// A Job is a run of the chaos game, seen through one matrix. A point p of the
// game goes to q = Linear·p + Offset and, if 0 ≤ q < Size, is plotted at
// Origin + ⌊q⌋. The unit is the pixel for density and the node for ink.
//
// It is Job in shaders/job.glsl, laid out as std430.
type Job struct {
	Linear [4]float32 // by rows
	Offset [2]float32
	Origin [2]int32
	Size   [2]int32
	Seed   [2]uint32
	Points uint32
	Tag    uint32 // ink: the rank; density: the colour, as 0xRRGGBB
	View   uint32 // of a Machine, in place of Linear and Offset
	_      uint32
}

// Box is where the job can plot.
func (j *Job) Box() image.Rectangle {
	x, y := int(j.Origin[0]), int(j.Origin[1])
	return image.Rect(x, y, x+int(j.Size[0]), y+int(j.Size[1]))
}

// FitsPatch reports whether a density job's counters fit in a patch.
func (j *Job) FitsPatch() bool {
	return int64(j.Size[0])*int64(j.Size[1]) <= Patch*Patch
}

// A Stroke marks the nodes Origin + (From + i·Stride)>>16 for 0 ≤ i < Count.
//
// It is Stroke in shaders/stroke.comp, laid out as std430.
type Stroke struct {
	Origin [2]int32
	From   [2]int32
	Stride [2]int32
	Count  uint32
	Rank   uint32
}

// Box holds the nodes that the stroke marks.
func (s *Stroke) Box() image.Rectangle {
	var first, last [2]int
	for i := range 2 {
		first[i] = int(s.Origin[i] + s.From[i]>>16)
		last[i] = int(s.Origin[i] + (s.From[i]+int32(s.Count-1)*s.Stride[i])>>16)
	}
	box := image.Rect(first[0], first[1], last[0], last[1])
	box.Max = box.Max.Add(image.Pt(1, 1))
	return box
}

// A Step is one move of a traced orbit.
//
// It is Step in shaders/trace.comp, laid out as std430.
type Step struct {
	Position [2]float32 // q, as in Job
	Choice   uint32     // the map applied
	Start    uint32     // the index in Game.Starts of the orbit's first point
}
