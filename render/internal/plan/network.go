package plan

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

const (
	// maxNetWords is less than maxWords, since each copy costs more to place.
	maxNetWords = 1 << 14
	// maxMagnitude is the largest number of pixels at which float64 still places a point to a
	// hundredth of one.
	maxMagnitude = 1 << 44
)

// A netPlanner plans a network, in float64.
type netPlanner struct {
	*planner
	net     *form.Form
	machine *device.Machine
	// chances are those that the machine plays by.
	chances [][]float64
	needs   map[[4]int]float64
	// formulaCost is the work of one formula, and zoomed is set if the set dwarfs the picture.
	formulaCost int
	zoomed      bool
}

// A netCopy is w⁻¹_θ(w_n(G)) through a lens, in pixels.
type netCopy struct {
	Copy
	part    form.Part
	logMass float64
	seed    uint64
}

func (p *planner) planNetwork() error {
	n := p.newNetPlanner()
	copies, err := n.findCopies()
	if err == nil {
		err = n.cut(copies)
	}
	if err == nil && p.Ink {
		n.weighInk()
	}
	return err
}

func (p *planner) newNetPlanner() *netPlanner {
	n := &netPlanner{planner: p, net: p.Network, chances: p.Network.Chances(), needs: map[[4]int]float64{}}
	n.machine = &device.Machine{Dim: n.net.Dim, Space: p.Space, Valued: p.Valued}
	if p.Ink && n.net.Sure {
		n.chances = n.coverChances()
	}
	if n.net.Curved() {
		n.machine.Formulas = &device.Formulas{Each: n.net.Programs}
	}
	for _, program := range n.net.Programs {
		steps, _ := program.Steps()
		n.formulaCost = max(n.formulaCost, 1+len(steps)/2)
	}
	p.plan.net = n
	return n
}

// toPixels follows a lens by the map from the window to the picture.
func (n *netPlanner) toPixels(lens form.Matrix) form.Matrix {
	out := form.NewMatrix(len(lens), len(lens[0])-1)
	for i, row := range lens {
		copy(out[i], row)
	}
	for axis, edges := range [2][2]*big.Rat{{n.Window[0], n.Window[1]}, {n.Window[3], n.Window[2]}} {
		from, _ := edges[0].Float64()
		length, _ := new(big.Rat).Sub(edges[1], edges[0]).Float64()
		scale := float64([2]int{n.Size.X, n.Size.Y}[axis]) / length
		for j, w := range lens[device.RowW] {
			out[axis][j] = (lens[axis][j]-from*w)*scale + edgeBias*w
		}
	}
	return out
}

func (n *netPlanner) outOfDigits() error {
	key := "window"
	switch {
	case n.zoomed:
	case n.Address != nil:
		key = "address"
	case n.Depth > 0:
		key = "depth"
	}
	return &Refusal{key, "this kind of scene is drawn in float64, whose digits run out here; widen the window, or take a shorter word"}
}

// placeable reports whether float64 is fine enough for a part's rows.
func (n *netPlanner) placeable(p form.Part) bool {
	for _, row := range p.Rows[:2] {
		size := math.Abs(row[n.net.Dim])
		for j, side := range n.net.Nodes[0].Box {
			size += math.Abs(row[j]) * side.Size()
		}
		if !(size < maxMagnitude) {
			return false
		}
	}
	return true
}

// findCopies visits the words, shortest first, through each lens.
func (n *netPlanner) findCopies() (copies []netCopy, err error) {
	inverses, letters, err := n.inverses()
	if err != nil {
		return nil, err
	}
	var words []netCopy
	for i, lens := range n.Lenses {
		words = append(words, netCopy{Copy: Copy{Wall: i > 0}, part: n.net.Whole(n.toPixels(lens)), seed: mix(n.Seed, uint64(i))})
	}
	whole, _ := n.boxOf(words[0].part)
	if n.zoomed = whole.size() > 1e6*float64(max(n.Size.X, n.Size.Y)); n.Blur*whole.size() > 1 {
		n.warn("the domains cut the set into ever more parts, so their edges are drawn only to about %.2g pixels", n.Blur*whole.size())
	}
	for length, visited := 0, 0; len(words) > 0; length++ {
		var next []netCopy
		for _, w := range words {
			if !n.placeable(w.part) {
				if n.Address != nil && length > len(n.Address.Prefix) {
					n.warn("the continuation was cut after %d symbols, where float64's digits run out", length-1)
					continue
				}
				return nil, n.outOfDigits()
			}
			copies = n.appendCopies(copies, w)
			if err := n.spend(len(n.net.Nodes[0].Edges) * (64 + length*n.formulaCost)); err != nil {
				return nil, err
			}
			choices := letters
			if n.Address != nil {
				choices = n.Address.First(length + 1)[length:]
			}
			if n.Address == nil && length == n.Depth || n.spans(w.part) || n.unrolled(w.part, length) {
				continue
			}
			if n.net.Curved() && len(choices) > 0 && (length+1)*n.machine.Formulas.SymbolBits() > device.WordBits {
				return nil, &Refusal{"depth", fmt.Sprintf("the limit for these formulas is a word of %d symbols", length)}
			}
			for _, k := range choices {
				next = append(next, netCopy{
					Copy{&Branch{w.Branch, k}, 0, w.Wall}, n.net.Continued(w.part, &inverses[k]),
					w.logMass - math.Log(n.chances[0][k]*float64(len(choices))), mix(w.seed, ^uint64(k)),
				})
			}
			if visited+len(next) > maxNetWords {
				return nil, &Refusal{"depth", fmt.Sprintf("more than %d different continuations reach this window; lower the depth, or draw one with --address", maxNetWords)}
			}
		}
		if n.Address != nil {
			n.plan.Word = n.Address.First(length)
		}
		words, visited = next, visited+len(next)
	}
	return copies, nil
}

// unrolled reports whether a periodic address has been followed so far that the set dwarfs the
// picture. For a graph, spans decides, unless the word never leaves one end.
func (n *netPlanner) unrolled(whole form.Part, length int) bool {
	if n.Address == nil || length <= len(n.Address.Prefix) {
		return false
	}
	box, _ := n.boxOf(whole)
	extent := map[bool]float64{true: box[0].High - box[0].Low, false: box.size()}[n.Graph]
	return extent > 64*float64(max(n.Size.X, n.Size.Y)) && extent < math.MaxFloat64 || length == 64
}

func (n *netPlanner) appendCopies(copies []netCopy, w netCopy) []netCopy {
	edges := n.net.Nodes[0].Edges
	for k := range edges {
		if w.Branch != nil && w.Branch.Symbol == k || n.chances[0][k] == 0 {
			continue
		}
		part := n.net.Child(w.part, &edges[k])
		if _, seen := n.boxOf(part); seen || !n.net.Sure {
			copies = append(copies, netCopy{Copy{w.Branch, edges[k].Label, w.Wall}, part, w.logMass + math.Log(n.chances[0][k]), mix(w.seed, uint64(k))})
		}
	}
	return copies
}

// inverses returns those of the maps that words may use, and which they are.
func (n *netPlanner) inverses() (inverses []form.Edge, letters ifs.Word, err error) {
	edges := n.net.Nodes[0].Edges
	if n.Depth == 0 && n.Address == nil {
		return nil, nil, nil
	}
	inverses = make([]form.Edge, len(edges))
	var singular ifs.Word
	for k := range edges {
		if n.Address != nil && !slices.Contains(n.Address.Prefix, k) && !slices.Contains(n.Address.Period, k) {
			continue
		}
		var ok bool
		switch inverses[k], ok = n.net.Inverse(k); {
		case !ok && n.Address != nil:
			return nil, nil, &Refusal{"address", fmt.Sprintf("map %d has no inverse, so nothing continues along it", k+1)}
		case !ok:
			singular = append(singular, k)
		case n.chances[0][k] == 0:
			return nil, nil, &Refusal{"weights", fmt.Sprintf("map %d has weight 0, so a continuation along it has no finite mass", k+1)}
		default:
			letters = append(letters, k)
		}
	}
	n.warnOfSingular(singular, len(edges))
	return inverses, letters, nil
}

// spans is holdsView for a network.
func (n *netPlanner) spans(whole form.Part) bool {
	if !n.Graph || !n.net.Sure {
		return false
	}
	root := &n.net.Nodes[0]
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range slices.Concat(root.Probes, root.Ends) {
		// Where y has no value, x still has.
		if x := n.net.Place(whole, p); !math.IsNaN(x[0]) {
			at := whole.Rows[0][0]*x[0] + whole.Rows[0][n.net.Dim]
			low, high = min(low, at), max(high, at)
		}
	}
	return low <= n.view[0][0]+1e-6 && high >= n.view[0][1]-1e-6
}

// A netBox holds a part: across and down in pixels, and then its depth in the same unit.
type netBox [3]expr.Interval

func (b *netBox) size() float64 { return max(b[0].High-b[0].Low, b[1].High-b[1].Low) }

// boxOf bounds a part, and reports whether it may be in view.
func (n *netPlanner) boxOf(p form.Part) (box netBox, seen bool) {
	return n.project(p.Rows, n.net.Enclose(p))
}

// judge is boxOf by eye, within the sure box.
func (n *netPlanner) judge(p form.Part, sure netBox) netBox {
	if p.Word == nil {
		return sure
	}
	box, _ := n.project(p.Rows, n.net.Judge(p, 0.1))
	for axis, side := range sure {
		box[axis] = expr.Interval{Low: max(box[axis].Low, side.Low), High: min(box[axis].High, side.High)}
	}
	return box
}

func (n *netPlanner) project(rows form.Matrix, from []expr.Interval) (box netBox, seen bool) {
	if from[0].Empty() || from[1].Empty() {
		return box, false
	}
	box[0], box[1] = form.Over(rows[0], from), form.Over(rows[1], from)
	if n.Space {
		w, depth := form.Over(rows[device.RowW], from), form.Over(rows[device.RowDepth], from)
		if w.High <= device.Nearest || depth.High < 0 || depth.Low >= 1<<device.DepthBits {
			return box, false
		}
		box[2] = expr.Interval{Low: depth.Low / n.PixelDepth, High: depth.High / n.PixelDepth}
		var row [form.MaxDim + 1]float64
		for axis := 0; axis < 2 && (w.Low != 1 || w.High != 1); axis++ {
			// Measured from the part's own middle, the numerator does not vary with W.
			middle := (box[axis].Low + box[axis].High) / (max(w.Low, device.Nearest) + w.High)
			for j, v := range rows[axis] {
				row[j] = v - middle*rows[device.RowW][j]
			}
			r, near := form.Over(row[:], from), max(w.Low, device.Nearest)
			box[axis] = expr.Interval{Low: middle + min(r.Low/near, r.Low/w.High), High: middle + max(r.High/near, r.High/w.High)}
		}
	}
	for axis, side := range n.view {
		if box[axis].Empty() {
			box[axis] = expr.Interval{Low: math.Inf(-1), High: math.Inf(1)}
		}
		if box[axis].High < side[0] || box[axis].Low > side[1] {
			return box, false
		}
	}
	return box, true
}

// pixelOf is where a point of a part's node is seen. It is NaN if the point is dropped.
func (n *netPlanner) pixelOf(p form.Part, point []float64) (at [2]float64, rows []float64) {
	rows = p.Rows.Apply(n.net.Place(p, point))
	if w := rows[device.RowW]; w > device.Nearest {
		return [2]float64{rows[0] / w, rows[1] / w}, rows
	}
	return [2]float64{math.NaN(), math.NaN()}, rows
}
