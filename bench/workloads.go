package bench

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// A workload is a picture to draw, or a baseline.
type workload struct {
	name  string
	scene string   // a gallery name, or a key of extraScenes
	flags []string // as "key=value"
	env   []string
	only  []string // the back ends that it is for, if not all
	slow  bool     // it takes minutes
	// part is what is verified of a picture too large to hold.
	part image.Rectangle
	// check, if set, judges the picture in place of the reference.
	check func(*render.Picture, scene.View) error
	// count is the size of a workload that gives numbers, or the binary logarithm of the
	// points that set the error to reach.
	count int
	// baseline stands for the back end of what is not frond.
	baseline string
	measure  func(s *session, ctx context.Context, w workload, backend string) ([]Result, error)
}

func (w workload) arguments() (args []string) {
	for _, flag := range w.flags {
		args = append(args, "--"+flag)
	}
	return args
}

// with returns the workload with more flags, which override its own.
func (w workload) with(flags ...string) workload {
	w.flags = slices.Concat(w.flags, flags)
	return w
}

func (w workload) withPoints(points float64) workload {
	return w.with(fmt.Sprintf("points=%.0f", points))
}

// poster is a bare square. The part that is verified lies across a seam between bands.
func poster(name, scene string, side int, flags ...string) workload {
	corner := image.Pt(side*map[string]int{"fern": 55, "figure-6": 80}[scene]/100, side/4-256)
	return workload{
		name: name, scene: scene, flags: append(flags, "bare=true", fmt.Sprintf("size=%dx%[1]d", side)), only: cpuOnly, slow: side > 1<<15,
		part: image.Rectangle{corner, corner.Add(image.Pt(512, 512))},
	}
}

func density(flags ...string) []string {
	return slices.Concat([]string{"style=density", "size=1024x1024", "bare=true"}, flags)
}

func ink(flags ...string) []string {
	return slices.Concat([]string{"size=1024x1024", "line-width=1"}, flags)
}

func viewing(name, scene, gesture string, frames int) workload {
	return workload{
		name: name, scene: scene, flags: []string{"rehearse=" + gesture, fmt.Sprint("frames=", frames)},
		measure: (*session).measureView, slow: frames > 1000,
	}
}

// accuracy is the time to the error of 2^32 random points. The window is given, since two
// builds might fit different ones.
func accuracy(name, scene, window string) workload {
	return workload{name: name, scene: scene, flags: density("window=" + window), count: 32, only: quick, measure: (*session).measureAccuracy}
}

var (
	cpuOnly = []string{"cpu"}
	quick   = []string{"cpu", "compute"}

	workloads = []workload{
		{name: "fern", scene: "fern", flags: density("points=2^28")},
		{name: "fern-grey", scene: "fern", flags: density("points=2^28", "color=none"), only: quick},
		{name: "square", scene: "square.toml", flags: density("points=2^26")},
		{name: "figure-5", scene: "figure-5", flags: ink()},
		{name: "figure-5-depth-8", scene: "figure-5", flags: ink("depth=8")},
		{name: "figure-5-depth-32", scene: "figure-5", flags: ink("depth=32")},
		{name: "figure-6", scene: "figure-6", flags: ink()},
		{name: "figure-6-depth-8", scene: "figure-6", flags: ink("depth=8")},
		{name: "figure-6-depth-32", scene: "figure-6", flags: ink("depth=32")},
		{name: "sierpinski", scene: "sierpinski", flags: ink()},
		// The centres are the fixed points of w_2∘w_3 and of w_2∘w_4.
		{name: "sierpinski-zoom", scene: "sierpinski", flags: ink("window=5/6-5e-101,5/6+5e-101,sqrt(3)/6-5e-101,sqrt(3)/6+5e-101")},
		{name: "figure-5-zoom", scene: "figure-5", flags: ink("window=7/15-5e-101,7/15+5e-101,-191/900-5e-100,-191/900+5e-100")},
		{name: "figure-5-2048", scene: "figure-5", flags: []string{"size=2048x2048"}},
		{name: "fern-8192", scene: "fern", flags: density("size=8192x8192", "points=2^28")},
		{name: "fern-long", scene: "fern", flags: density("points=2^30"), only: cpuOnly},
		{name: "fern-tenfold", scene: "fern", flags: density("points=10*2^28"), only: quick},
		{name: "fern-1-thread", scene: "fern", flags: density("points=2^32"), env: []string{"GOMAXPROCS=1"}, only: cpuOnly},
		{name: "fern-2-threads", scene: "fern", flags: density("points=2^32"), env: []string{"GOMAXPROCS=2"}, only: cpuOnly},
		{name: "fern-portable", scene: "fern", flags: density("points=2^28"), env: []string{"FROND_CPU=portable"}, only: cpuOnly},
		{name: "weierstrass", scene: "weierstrass", flags: density("points=2^28", "depth=0"), only: quick},
		{name: "gasket-space", scene: "pcf-figure-3", flags: density("points=2^28", "axes=x,y,z"), only: quick},
		{name: "weierstrass-default", scene: "weierstrass", only: quick},
		{name: "local-set", scene: "local-set", only: quick},
		{name: "tetrahedron", scene: "tetrahedron", only: quick},
		{name: "tetrahedron-depth-5", scene: "tetrahedron", flags: []string{"depth=5"}, only: cpuOnly},
		{name: "tetrahedron-depth-7", scene: "tetrahedron", flags: []string{"depth=7"}, only: cpuOnly},
		{name: "projective", scene: "projective.toml", only: cpuOnly},
		{name: "projective-depth-3", scene: "projective.toml", flags: []string{"depth=3"}, only: cpuOnly},
		{name: "weierstrass-rough", scene: "weierstrass-rough.toml", only: cpuOnly, check: checkRoughWeierstrass},
		{name: "weierstrass-rough-depth-6", scene: "weierstrass-rough.toml", flags: []string{"depth=6"}, only: cpuOnly, check: checkRoughWeierstrass},
		{name: "figure-6-3840", scene: "figure-6", flags: []string{"size=3840x2160"}, only: quick},
		{name: "figure-6-1-thread", scene: "figure-6", flags: ink("depth=32"), env: []string{"GOMAXPROCS=1"}, only: cpuOnly},
		{name: "figure-6-2-threads", scene: "figure-6", flags: ink("depth=32"), env: []string{"GOMAXPROCS=2"}, only: cpuOnly},
		{name: "figure-5-density", scene: "figure-5", flags: []string{"style=density"}},
		accuracy("error-fern", "fern", "-5,5.5,-0.25,10.25"),
		accuracy("error-dragon", "dragon.toml", "-0.4,1.2,-0.65,0.95"),
		accuracy("error-spiral", "spiral.toml", "-1.3,1.4,-1.3,1.4"),
		accuracy("error-overlap", "overlap.toml", "-1.1,1,-1,1.1"),
		{name: "grid", scene: "figure-6", count: 1e7, only: cpuOnly, measure: (*session).measureGrid},
		{name: "table-10000", count: 1e4, only: cpuOnly, measure: (*session).measureTable},
		{name: "table-100000", count: 1e5, only: cpuOnly, measure: (*session).measureTable},
		{name: "fit-100000", scene: "figure-6", count: 1e5, only: cpuOnly, measure: (*session).measureFit},
		{name: "fit-1000000", scene: "figure-6", count: 1e6, only: cpuOnly, measure: (*session).measureFit},
		{name: "level-10", scene: "pcf-figure-3", count: 10, only: cpuOnly, measure: (*session).measureLevel},
		{name: "level-12", scene: "pcf-figure-3", count: 12, only: cpuOnly, measure: (*session).measureLevel},
		poster("figure-6-16384", "figure-6", 1<<14),
		poster("figure-6-32768", "figure-6", 1<<15),
		poster("figure-6-100000", "figure-6", 100000),
		poster("fern-16384", "fern", 1<<14, "style=density"),
		poster("fern-32768", "fern", 1<<15, "style=density"),
		poster("fern-ink-32768", "fern", 1<<15),
		{name: "shards", scene: "fern", flags: density("size=16384x16384"), only: cpuOnly, measure: (*session).measureShards, part: poster("", "fern", 1<<14).part},
		{name: "film", scene: "figure-5", flags: ink("size=1920x1080"), only: quick, measure: (*session).measureFilm},
		{name: "flam3", baseline: "flam3", measure: (*session).measureFlam3},
		{name: "histogram", baseline: "bare", measure: (*session).measureHistogram},
		{name: "textbook", scene: "figure-5", flags: density("color=none"), only: quick, measure: (*session).raceTextbook},
		{name: "textbook-ink", scene: "figure-5", flags: ink("bare=true"), only: quick, measure: (*session).raceTextbook},
		{name: "textbook-depth-8", scene: "figure-5", flags: density("color=none", "depth=8"), only: cpuOnly, slow: true, measure: (*session).outlastTextbook},
		viewing("view-5-pan", "figure-5", "pan", 300),
		viewing("view-5-zoom", "figure-5", "zoom", 300),
		viewing("view-5-drag", "figure-5", "drag", 1000),
		viewing("view-6-pan", "figure-6", "pan", 300),
		viewing("view-6-zoom", "figure-6", "zoom", 300),
		viewing("view-6-drag", "figure-6", "drag", 300),
		viewing("orbit", "pcf-figure-4", "orbit", 300),
		viewing("view-long", "figure-5", "drag", 10000),
		viewing("table-view", "monthly.csv", "pan", 30).with("depth=1"),
	}
)

// Workloads lists the names of the workloads and baselines.
func Workloads() []string {
	var names []string
	for _, w := range workloads {
		names = append(names, w.name)
	}
	return names
}
