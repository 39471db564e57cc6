package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/plan"
	"github.com/frondlab/frond/render/internal/reference"
)

const (
	// trialPoints is the size of each cloud that is replayed.
	trialPoints = 1 << 12
	// halfPiece is half the size, in pixels, of the piece in which a cloud's error is measured.
	halfPiece = 32
)

// A replayer follows the addresses of a trial's points in float64.
type replayer struct {
	plan.Trial
	form *form.Form
	sown []float32
	// edges has those of all the nodes, as the game numbers them, and chosen how often each was taken.
	edges  []*form.Edge
	chosen []float64
	// exact has, for affine maps of the plane, each sample's map as composed exactly from its address.
	exact []reference.Replayer
	// worst is the greatest error so far, in pixels.
	worst float64
}

// replay has the device sow small clouds, and compares their points with where their addresses lead.
func replay(d *engine.Drawing) ([]Check, error) {
	if d.Plan == nil {
		return nil, nil
	}
	r := replayer{Trial: d.Plan.Trial(trialPoints), form: d.Request(0).Form}
	if r.form.Curved() && !r.form.Sure {
		// Beside the edge of a domain, rounding decides where such an orbit goes.
		return nil, nil
	}
	var err error
	if r.sown, err = d.Device.Sown(r.Sowing); err != nil {
		return nil, err
	}
	for _, node := range r.form.Nodes {
		for k := range node.Edges {
			r.edges = append(r.edges, &node.Edges[k])
		}
	}
	r.chosen = make([]float64, len(r.edges))
	if err := r.composeSamples(d); err != nil {
		return nil, err
	}
	for i := range r.Sowing.Clouds {
		for lane := range r.Sowing.Clouds[i].Lanes() {
			r.followLane(i, lane)
		}
	}
	basis := fmt.Sprintf("%d points", trialPoints*len(r.Sowing.Clouds))
	return []Check{
		{Name: "orbits against float64", Measured: r.worst, Limit: 0.05, Unit: "px", Basis: basis},
		{Name: "choices against weights", Measured: r.worstFrequency(), Limit: sigmas, Unit: "σ", Basis: basis},
	}, nil
}

// composeSamples fills in exact, if the form is affine maps of the plane in their normal coordinates.
func (r *replayer) composeSamples(d *engine.Drawing) (err error) {
	system := d.Subject[0].Plane()
	if system == nil || d.Subject[0].Flame != nil {
		return nil
	}
	var paths []reference.Path
	for _, sample := range r.Samples {
		paths = append(paths, reference.Path{Theta: sample.Theta, Sigma: sample.Sigma})
	}
	normal, _ := system.RoundedNormal()
	picture := reference.Picture{Window: d.Window(), Size: d.Sheet.Rect.Size()}
	r.exact, err = reference.NewReplayers(system, picture, normal.Frame, paths)
	return err
}

func (r *replayer) followLane(cloud int, lane uint32) {
	game, c := r.Sowing.Game, &r.Sowing.Clouds[cloud]
	var address device.Address
	stream := game.Decode(c, lane, &address)
	start := game.Starts[int(address.Start)*game.Dim:][:game.Dim]
	state := slices.Clone(start)
	if !r.form.Curved() {
		state = r.form.Atlas().Shapes[address.Start>>game.StartBits].Frame().Apply(start)
	}
	var choices []int
	follow := func(edge uint32) {
		state = r.step(edge, state)
		choices = append(choices, int(edge))
		r.chosen[edge]++
	}
	for _, edge := range slices.Backward(address.Edges[:address.Length]) {
		follow(edge)
	}
	for index := lane; index < c.Count; index += c.Lanes() {
		if index != lane {
			follow(game.Choose(c.Node, stream.Next()))
		}
		got := make([]float64, game.Width())
		for k := range got {
			got[k] = float64(r.sown[k*r.Sowing.Size+int(c.First+index)])
		}
		r.compare(cloud, state, got)
		if len(r.exact) > 0 {
			r.compareExactly(int(index)%len(r.exact), [2]float64(start), choices, got)
		}
	}
}

func (r *replayer) step(edge uint32, state []float64) []float64 {
	next := make([]float64, len(state))
	r.form.Step(r.edges[edge], state, next)
	return next
}

// compare measures a sown point's error as a share of its shape's box.
func (r *replayer) compare(cloud int, state, got []float64) {
	shape := r.Shapes[cloud]
	for _, edge := range slices.Backward(r.Sowing.Clouds[cloud].Lead) {
		state = r.step(edge, state)
	}
	want := shape.Coordinates(state)
	if !r.form.Curved() {
		for k := range want {
			// An orbit with no bounds is held to a relative error far from the picture.
			r.record(halfPiece * math.Abs(got[k]-want[k]) / max(1, math.Abs(want[k])))
		}
		return
	}
	placed := shape.Frame().Apply(got[:2])
	for axis, side := range shape.Box() {
		r.record(2 * halfPiece * math.Abs(placed[axis]-state[axis]) / (side.High - side.Low))
	}
	for k, square := range shape.Coordinates(placed)[2:] {
		r.record(halfPiece * math.Abs(got[2+k]-square))
	}
}

// compareExactly puts a sown point in the picture by a part's rows, and by the part's exact address.
func (r *replayer) compareExactly(sample int, start [2]float64, choices []int, got []float64) {
	want := r.exact[sample].Pixel(start, choices)
	for axis, v := range r.Samples[sample].Rows.Apply(got) {
		r.record(math.Abs(v-want[axis]) / max(1, math.Abs(want[axis])/(1<<15)))
	}
}

func (r *replayer) record(pixels float64) {
	if math.IsNaN(pixels) {
		pixels = math.MaxFloat64
	}
	r.worst = max(r.worst, pixels)
}

// worstFrequency is how many standard deviations the count of any edge is from its due. Taking
// square roots gives rare edges the same spread as common ones.
func (r *replayer) worstFrequency() (worst float64) {
	chosen := r.chosen
	for _, chances := range r.Chances {
		total := 0.0
		for _, count := range chosen[:len(chances)] {
			total += count
		}
		for k, chance := range chances {
			worst = max(worst, 2*math.Abs(math.Sqrt(chosen[k])-math.Sqrt(total*chance)))
		}
		chosen = chosen[len(chances):]
	}
	return worst
}
