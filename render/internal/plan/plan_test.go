package plan

import (
	"image"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/scene"
)

func planOf(t *testing.T, name, flags string) *Plan {
	t.Helper()
	s, err := scene.Load(name)
	for flag := range strings.FieldsSeq(flags) {
		if key, value, _ := strings.Cut(flag, "="); err == nil {
			err = s.Set(key, value)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	system, v, err := s.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(t.Context(), Request{
		System: system, Window: [4]*big.Rat{v.Window.X0, v.Window.X1, v.Window.Y0, v.Window.Y1}, Size: image.Pt(512, 512),
		Depth: v.Depth, Address: v.Address, Ink: v.Style == scene.Ink, Points: v.Points,
	})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// The attractor has N copies, and each longer word adds N-1.
func TestSharedPartsAreDrawnOnce(t *testing.T) {
	if got := len(planOf(t, "figure-5", "depth=3 window=-100,100,-999,999").Copies); got != 4+3*(4+16+64) {
		t.Errorf("%d copies", got)
	}
}

func TestWorkGrowsWithTheDepthNotTheWords(t *testing.T) {
	shallow, deep := planOf(t, "figure-5", "depth=16"), planOf(t, "figure-5", "depth=64")
	if len(deep.Pieces) > 6*len(shallow.Pieces) || len(deep.Pieces) <= len(shallow.Pieces) {
		t.Errorf("%d pieces at depth 16, and %d at 64", len(shallow.Pieces), len(deep.Pieces))
	}
}

func TestThinTallPartsBecomeStrokes(t *testing.T) {
	// At this zoom the graph is 1e50 times as tall as wide, and crosses the window at a knot.
	p := planOf(t, "figure-6", "depth=0 window=1/4-1e-100,1/4+1e-100,-1e-100,1e-100")
	if len(p.Pieces) > 100 || p.Marks < 2*512 || len(p.Warnings) > 0 {
		t.Errorf("%d pieces and %d marks, with warnings %v", len(p.Pieces), p.Marks, p.Warnings)
	}
}

func TestEveryPointAskedForIsInAJob(t *testing.T) {
	for _, points := range []uint64{1, 1000003, 1 << 33} {
		p := planOf(t, "fern", "style=density window=-3,3,-1,11 points="+big.NewInt(int64(points)).String())
		sum := uint64(0)
		for job := range p.DensityWork(image.Rect(0, 0, 512, 512), nil).Jobs {
			if sum += uint64(job.Points); job.Points > device.MaxJobPoints {
				t.Fatalf("a job has %d points", job.Points)
			}
		}
		if sum != points || math.Abs(p.PointMass*float64(points)-1) > 1e-9 {
			t.Errorf("%d points of mass %v, want %d with mass 1 in all", sum, p.PointMass, points)
		}
	}
}

func TestThinningKeepsTheMass(t *testing.T) {
	parts, want := make([]root, 5000), 0.0
	for i := range parts {
		parts[i].logMass, parts[i].seed = -float64(i%97)/10, uint64(i)
		want += math.Exp(parts[i].logMass)
	}
	p, got := planner{plan: &Plan{}}, 0.0
	kept := p.thinCrowd(parts, 500)
	for _, r := range kept {
		got += math.Exp(r.logMass)
	}
	if len(kept) < 400 || len(kept) > 600 || math.Abs(got/want-1) > 1e-9 || len(p.plan.Warnings) != 1 {
		t.Errorf("%d parts with mass %v of %v, and warnings %v", len(kept), got, want, p.plan.Warnings)
	}
}

func TestCullingKeepsWhatIsInView(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.SliceOfN(rapid.Float64Range(-100, 100), 6, 6).Draw(t, "map")
		m := affine{[3]float64(v), [3]float64(v[3:])}
		u, w := rapid.Float64Range(-1, 1).Draw(t, "u"), rapid.Float64Range(-1, 1).Draw(t, "w")
		x, y := v[0]*u+v[1]*w+v[2], v[3]*u+v[4]*w+v[5]
		if !m.meets(&rect{{x - 1e-9, x + 1}, {y - 2, y + 1e-9}}) {
			t.Fatal("a part in view was dropped")
		}
	})
	if diagonal := (affine{{10, 0.1, 0}, {10, -0.1, 0}}); diagonal.meets(&rect{{5, 6}, {-6, -5}}) {
		t.Error("a thin part was kept for its box alone")
	}
}
