package bench

import (
	"slices"
	"strings"
)

// A Target is a figure from one run of the benchmarks, and what frond aims for.
type Target struct {
	Name     string  `json:"name"`
	Backend  string  `json:"backend"`
	Measured float64 `json:"measured"`
	Goal     float64 `json:"goal"`
	AtLeast  bool    `json:"at_least"` // the goal is a floor, not a ceiling
	Met      bool    `json:"met"`
}

// An aim is a figure of one workload, or the ratio of that figure in two.
type aim struct {
	name        string
	over, under string
	figure      func(Result) float64
	atLeast     bool
	goal        float64
	only        string // the back end that it is for, if not all
}

func (a aim) metBy(measured float64) bool {
	if a.atLeast {
		return measured >= a.goal
	}
	return measured <= a.goal
}

func seconds(r Result) float64      { return r.Median }
func milliseconds(r Result) float64 { return 1e3 * r.Median }
func rate(r Result) float64         { return float64(r.Points) / r.Median }
func mebibytes(r Result) float64    { return float64(r.PeakBytes) / (1 << 20) }
func lit(r Result) float64          { return r.Lit }
func covered(r Result) float64      { return r.Covered }
func stray(r Result) float64        { return r.Stray }
func draws(r Result) float64        { return float64(r.Draws) }
func timedRuns(r Result) float64    { return float64(len(r.Seconds)) }

// newPictures is the percentage of the viewer's frames that were newly drawn.
func newPictures(r Result) float64 {
	return 100 * float64(r.Frames.Pictures) / float64(max(r.Frames.Count, 1))
}

// speedup is 0 if the other build has no time.
func speedup(r Result) float64 {
	if r.Against == nil {
		return 0
	}
	return r.Against.Speedup
}

var aims = []aim{
	{"fern without colour: points a second over flam3's", "fern-grey", "flam3", rate, true, 12, "compute"},
	{"fern in colour: points a second over flam3's", "fern", "flam3", rate, true, 8, "compute"},
	{"fern in colour, 2^30 points: points a second over flam3's", "fern-long", "flam3", rate, true, 50, "cpu"},
	{"figure-5: time at depth 32 over depth 4", "figure-5-depth-32", "figure-5", seconds, false, 25, ""},
	{"figure-6: time at depth 32 over depth 4", "figure-6-depth-32", "figure-6", seconds, false, 25, ""},
	{"sierpinski: time at 1e-100 over the whole", "sierpinski-zoom", "sierpinski", seconds, false, 3, ""},
	{"figure-5: time at 1e-100 over the whole", "figure-5-zoom", "figure-5", seconds, false, 3, ""},
	{"figure-5: % of true pixels with ink within 1 px", "figure-5", "", lit, true, 99.5, ""},
	{"figure-5: px from the true set to the furthest ink", "figure-5", "", stray, false, 2, ""},
	{"figure-5 at 2048²: peak MiB", "figure-5-2048", "", mebibytes, false, 300, ""},
	{"figure-6 at 32768²: peak MiB", "figure-6-32768", "", mebibytes, false, 1024, ""},
	{"fern density at 32768²: peak MiB", "fern-32768", "", mebibytes, false, 1024, ""},
	{"fern ink at 32768²: peak MiB", "fern-ink-32768", "", mebibytes, false, 1024, ""},
	{"figure-6 at 100,000²: peak MiB", "figure-6-100000", "", mebibytes, false, 1024, ""},
	{"figure-6: time for four times the pixels", "figure-6-32768", "figure-6-16384", seconds, false, 4.5, ""},
	{"fern density: time for four times the pixels", "fern-32768", "fern-16384", seconds, false, 4.5, ""},
	{"processor time of four shards and a merge over one run", "shards/four", "shards/one", seconds, false, 1.25, ""},
	{"a frame of a film over a still", "film/frame", "film/still", seconds, false, 1, ""},
	{"two threads over one", "fern-2-threads", "fern-1-thread", rate, true, 1.8, ""},
	{"ten times the points: time", "fern-tenfold", "fern", seconds, false, 11, ""},
	// The peak varies by a few per cent from run to run.
	{"ten times the points: memory", "fern-tenfold", "fern", mebibytes, false, 1.05, ""},
	{"figure-5 to 99%: the textbook method's time over ours", "textbook/plain", "textbook/planned", seconds, true, 20, ""},
	{"the same in ink, where a point lights several pixels", "textbook-ink/plain", "textbook-ink/planned", seconds, true, 20, ""},
	{"depth 8: % that the textbook method lights in 1000 times our time", "textbook-depth-8/plain", "", covered, false, litGoal, ""},
	{"10^7 values of figure-6: time for each alone over a grid's", "grid/alone", "grid/together", seconds, true, 10, ""},
	{"100,000 maps over 10,000: time to evaluate and draw", "table-100000", "table-10000", seconds, false, 12, ""},
	{"weierstrass: points a second over the fern's", "weierstrass", "fern", rate, true, 0.25, "compute"},
	{"fit: time for 10^6 samples over 10^5", "fit-1000000", "fit-100000", seconds, false, 12, ""},
	{"fit of 10^6 samples: peak MiB", "fit-1000000", "", mebibytes, false, 500, ""},
	{"the gasket's graph in space: points a second over the fern's", "gasket-space", "fern", rate, true, 0.3334, "compute"},
	{"the gasket's V_12 over V_10: time", "level-12", "level-10", seconds, false, 11, ""},
	{"the gasket's V_12: peak MiB", "level-12", "", mebibytes, false, 300, ""},
	{"orbit: median frame, ms", "orbit", "", milliseconds, false, 50, ""},
	{"orbit: % of frames newly drawn", "orbit", "", newPictures, true, 90, ""},
	{"weierstrass: time for 2^28 points over the fern's", "weierstrass", "fern", seconds, false, 3, "cpu"},
	{"the gasket's graph in space: time for 2^28 points over the fern's", "gasket-space", "fern", seconds, false, 3, "cpu"},
	{"tetrahedron at depth 7: runs that drew it", "tetrahedron-depth-7", "", timedRuns, true, 1, ""},
	{"a projective system: time at depth 3 over depth 0", "projective-depth-3", "projective", seconds, false, 5, ""},
	{"a rough Weierstrass function: time at depth 6 over depth 0", "weierstrass-rough-depth-6", "weierstrass-rough", seconds, false, 5, ""},
	{"100,000 maps: peak MiB", "table-100000", "", mebibytes, false, 250, ""},
	{"viewing 800 rows at depth 1: peak MiB", "table-view", "", mebibytes, false, 300, ""},
	{"figure-5 as density: draws", "figure-5-density", "", draws, false, 200, "vertex"},
	{"figure-6 at depth 32: two threads over one", "figure-6-1-thread", "figure-6-2-threads", seconds, true, 1.8, ""},
}

// speedups says how many times faster than the first release some workloads should be.
var speedups = []struct {
	workload string
	backends []string
	goal     float64
}{
	{"error-fern", quick, 15},
	{"error-dragon", quick, 15},
	{"error-spiral", quick, 15},
	{"error-overlap", quick, 15},
	{"weierstrass-default", cpuOnly, 5},
	{"tetrahedron", cpuOnly, 5},
	{"local-set", cpuOnly, 5},
	{"figure-6-depth-32", cpuOnly, 4},
	{"figure-6-3840", cpuOnly, 3},
	{"tetrahedron-depth-5", cpuOnly, 15},
	{"table-100000", cpuOnly, 10},
}

// noSlower is the speed-up asked of every other workload. Times vary by a few per cent.
const noSlower = 0.95

// speedupAims has an aim for each result that was compared with another build's.
func speedupAims(results []Result) (all []aim) {
	for _, r := range results {
		if r.Against == nil {
			continue
		}
		goal := noSlower
		for _, s := range speedups {
			if s.workload == r.Workload && slices.Contains(s.backends, r.Backend) {
				goal = s.goal
			}
		}
		all = append(all, aim{r.Workload + ": speed-up", r.Workload, "", speedup, true, goal, r.Backend})
	}
	return all
}

func viewerAims() (all []aim) {
	for _, w := range workloads {
		if strings.HasPrefix(w.name, "view-") {
			all = append(all,
				aim{w.name + ": median frame, ms", w.name, "", milliseconds, false, 33, ""},
				aim{w.name + ": % of frames newly drawn", w.name, "", newPictures, true, 90, ""},
				aim{w.name + ": 99th percentile, ms", w.name, "", func(r Result) float64 { return r.Frames.Slow }, false, 100, ""},
				aim{w.name + ": first picture, ms", w.name, "", func(r Result) float64 { return r.Frames.FirstPicture }, false, 1000, ""})
		}
	}
	return append(all, aim{"viewer: memory after 10,000 frames of edits over 1,000", "view-long", "view-5-drag", mebibytes, false, 1.05, ""})
}

// targets works out every aim whose results are at hand.
func targets(results []Result) []Target {
	found := []Target{}
	for _, a := range slices.Concat(aims, viewerAims(), speedupAims(results)) {
		for _, r := range results {
			if r.Workload != a.over || r.Problem != "" || a.only != "" && a.only != r.Backend || a.figure(r) == 0 {
				continue
			}
			measured := a.figure(r)
			if a.under != "" {
				i := slices.IndexFunc(results, func(under Result) bool {
					return under.Workload == a.under && under.Problem == "" && (under.Backend == r.Backend || a.under == "flam3")
				})
				if i < 0 {
					continue
				}
				measured /= a.figure(results[i])
			}
			found = append(found, Target{a.name, r.Backend, measured, a.goal, a.atLeast, a.metBy(measured)})
		}
	}
	return found
}
