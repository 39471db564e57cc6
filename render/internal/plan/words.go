package plan

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/form"
)

const (
	// maxWords bounds the words that are visited.
	maxWords = 1 << 17
	// maxUnrolled bounds the symbols taken from a periodic address, and maxBentUnrolled those of formulas.
	maxUnrolled, maxBentUnrolled = 2048, 64
	// maxBentMagnitude is the largest number of pixels at which float64 still places a point to a
	// hundredth of one.
	maxBentMagnitude = 1 << 44
)

// A word is θ, with the whole of its continuation w⁻¹_θ(G) as a root.
type word struct {
	root
	branch *Branch
	length int
	lens   int
}

// An inverse undoes one map. Its matrices are in the coordinates of the first shape.
type inverse struct {
	edge   form.Edge
	matrix []float64
	wide   func() []big.Float
}

// A tree holds what is needed to walk the words.
type tree struct {
	*Plan
	letters []int // the maps that have an inverse
	depth   int
	starts  [][]big.Float // the rows of the empty word through each lens
	wide    wideMatrices
}

func (p *Plan) newTree() (*tree, []word, error) {
	t := &tree{Plan: p, depth: p.Depth, wide: wideMatrices{atlas: p.atlas}}
	if err := t.findInverses(); err != nil {
		return nil, nil, err
	}
	if p.Form.Curved() {
		return t.startBent()
	}
	var lenses [][][]*big.Rat
	viewBits := 0
	for _, lens := range p.Lenses {
		lenses = append(lenses, p.toPixels(lens))
		viewBits = max(viewBits, p.viewBits(lenses[len(lenses)-1]))
	}
	whole := &p.atlas.Shapes[0]
	if p.Address != nil {
		r := root{part: part{rows: make([]float64, p.rowCount*(p.width+1))}}
		p.setWide(&r, whole.WideRows(lenses[0], uint(96+viewBits)), new(abacus))
		p.Word = p.unroll(&r, viewBits)
		t.depth = len(p.Word)
	}
	growth := 0
	for _, undo := range p.inverses {
		for r := range p.width {
			growth = max(growth, min(math.Ilogb(magnitude(p.row(undo.matrix, r))+1), 4096)+1)
		}
	}
	t.wide.bits = uint(96 + viewBits + t.depth*growth)
	var words []word
	for i, lens := range lenses {
		w := word{lens: i, root: root{part: part{rows: make([]float64, p.rowCount*(p.width+1)), seed: mix(p.Seed, uint64(i))}}}
		t.starts = append(t.starts, whole.WideRows(lens, t.wide.bits))
		p.setWide(&w.root, t.starts[i], new(abacus))
		words = append(words, w)
	}
	return t, words, nil
}

// startBent makes the empty word of formulas.
func (t *tree) startBent() (*tree, []word, error) {
	t.pixels = rounded(t.toPixels(t.Lenses[0]))
	w := word{root: root{part: part{rows: make([]float64, t.rowCount*(t.width+1)), seed: mix(t.Seed, 0), bend: &bend{}}}}
	for axis, row := range t.pixels {
		if side := form.Over(row, t.Form.Nodes[0].Box); !(side.Size() < maxBentMagnitude) {
			return nil, nil, t.outOfDigits()
		}
		to := t.row(w.rows, axis)
		if t.whole {
			to[axis] = 1 // these clouds are sown in pixels
			continue
		}
		placed := form.Matrix{row}.After(t.atlas.Shapes[0].Frame())[0]
		to[0], to[1], to[t.width] = placed[0], placed[1], placed[2]
	}
	if t.Address != nil {
		t.Word = t.Address.First(len(t.Address.Prefix) + maxBentUnrolled)
		t.depth = len(t.Word)
	}
	return t, []word{w}, nil
}

func (t *tree) findInverses() error {
	if t.Depth == 0 && t.Address == nil {
		return nil
	}
	edges := t.Form.Nodes[0].Edges
	found := make([]*inverse, len(edges))
	wanted := func(k int) bool {
		return t.Address == nil || slices.Contains(t.Address.Prefix, k) || slices.Contains(t.Address.Period, k)
	}
	inRuns(len(edges), func(k int) {
		if wanted(k) {
			found[k] = t.inverseOf(k)
		}
	})
	key := "depth"
	if t.Address != nil {
		key = "address"
	}
	t.inverses = map[int]*inverse{}
	var singular ifs.Word
	for k, undo := range found {
		switch {
		case !wanted(k):
		case undo == nil && t.Address != nil:
			return &Refusal{key, fmt.Sprintf("map %d is singular, so nothing continues along it", k+1)}
		case undo == nil:
			singular = append(singular, k)
		case t.measure.Edges[0][k] == 0:
			return &Refusal{key, fmt.Sprintf("map %d has weight 0, so a continuation along it has no finite mass", k+1)}
		default:
			t.letters, t.inverses[k] = append(t.letters, k), undo
		}
	}
	t.warnOfSingular(singular, len(edges))
	if n := float64(len(t.letters)); t.Address == nil && !t.Graph() && n > 1 {
		if most := int(math.Log(maxWords*(n-1)/n) / math.Log(n)); t.depth > most {
			return &Refusal{key, fmt.Sprintf("this set is not the graph of a function, so each of its %d^%d words must be visited; "+
				"the greatest depth is %d, or draw one continuation with `address`", len(t.letters), t.depth, most)}
		}
	}
	return nil
}

// inverseOf returns nil for a map that has none.
func (t *tree) inverseOf(k int) *inverse {
	edge, ok := t.Form.Inverse(k)
	switch {
	case !ok:
		return nil
	case t.Form.Curved():
		return &inverse{edge: edge}
	}
	return &inverse{
		edge:   edge,
		matrix: t.atlas.Between(0, 0, edge.Matrix),
		wide:   sync.OnceValue(func() []big.Float { return t.atlas.WideBetween(0, 0, &edge, t.wide.bits) }),
	}
}

func (p *Plan) warnOfSingular(singular ifs.Word, maps int) {
	switch {
	case len(singular) == maps:
		p.warn("every map is singular, so there are no continuations")
	case len(singular) == 1:
		p.warn("map %d is singular, so continuations follow the other maps", singular[0]+1)
	case len(singular) > 1:
		p.warn("map %d and %d more are singular, so continuations follow the other maps", singular[0]+1, len(singular)-1)
	}
}

// warnOfUnsolved tries the first words of formulas on a few points of the set.
func (t *tree) warnOfUnsolved(words []word) {
	const tried = 256
	for _, w := range words[:min(len(words), tried)] {
		if w.bend == nil {
			return
		}
		for _, point := range t.Form.Nodes[0].Probes {
			if formula, found := t.Form.Unsolved(w.bend.word, [2]float64(point)); found {
				t.warn("Newton's method does not find the inverse of map %d everywhere, so parts of the continuations "+
					"may be missing; give `inverses` in the scene", formula+1)
				return
			}
		}
	}
}

// choices lists the letters that may follow a word.
func (t *tree) choices(w *word) []int {
	switch {
	case w.length == t.depth:
		return nil
	case t.Address != nil:
		return t.Word[w.length : w.length+1]
	}
	return t.letters
}

// extended returns the word with one more letter, one of so many choices.
func (t *tree) extended(w *word, letter, choices int) word {
	undo := t.inverses[letter]
	out := word{branch: &Branch{w.branch, letter}, length: w.length + 1, lens: w.lens}
	out.rows, out.seed = slices.Clone(w.rows), mix(w.seed, ^uint64(letter))
	out.logMass = w.logMass - math.Log(t.measure.Edges[0][letter]*float64(choices))
	switch {
	case w.bend != nil:
		// Nothing is known of the word until it is fitted.
		out.bend = &bend{word: w.bend.word.Extended(undo.edge.Formula, true), wild: true}
	case w.wide != nil:
		var a abacus
		t.setWide(&out.root, a.compose(w.wide, undo.wide(), t.width), &a)
	default:
		t.compose(out.rows, w.rows, undo.matrix)
		if t.needsWidth(out.rows) {
			var a abacus
			wide := t.starts[w.lens]
			for _, symbol := range out.branch.Word() {
				wide = a.compose(wide, t.inverses[symbol].wide(), t.width)
			}
			t.setWide(&out.root, wide, &a)
		}
	}
	return out
}

// listWords returns the words, shortest first. It leaves out those that extend a word for which
// enough returns true.
func (t *tree) listWords(ctx context.Context, words []word, enough func(*word) bool) ([]word, error) {
	type step struct{ parent, letter, choices int }
	work := 0
	for from := 0; from < len(words); {
		var steps []step
		for ; from < len(words); from++ {
			choices := t.choices(&words[from])
			if len(choices) == 0 || enough(&words[from]) {
				continue
			}
			if len(words)+len(steps)+len(choices) > maxWords {
				return nil, &Refusal{"depth", fmt.Sprintf(
					"more than %d different continuations reach this window; lower the depth or narrow the window", maxWords)}
			}
			for _, letter := range choices {
				steps = append(steps, step{from, letter, len(choices)})
			}
			work += len(choices) * t.costOf(&words[from].root)
		}
		if work > maxWork/8 {
			return nil, t.tooMuchWork()
		}
		if len(words)+len(steps) > cap(words) {
			words = slices.Grow(words, len(words)+len(steps)) // append would grow it by only a quarter
		}
		words = words[:len(words)+len(steps)]
		inRuns(len(steps), func(i int) { words[from+i] = t.extended(&words[steps[i].parent], steps[i].letter, steps[i].choices) })
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return words, nil
}

// showsAll reports whether longer words add nothing to a word in this window: it continues a
// function across the whole view, or repeats formulas until the set dwarfs the picture.
func (t *tree) showsAll(w *word) bool {
	const tolerance = 1e-6
	if w.bend != nil && (t.Graph() && t.Form.Sure || t.Address != nil) {
		seen := t.probe(w)
		extent := seen.size()
		if t.Graph() {
			extent = seen.side(0)
		}
		if t.Address != nil && w.length > len(t.Address.Prefix) && extent > 64*float64(max(t.Size.X, t.Size.Y)) {
			return true
		}
		return t.Graph() && t.Form.Sure && seen[0][0] <= t.view.rect[0][0]+tolerance && seen[0][1] >= t.view.rect[0][1]-tolerance
	}
	if w.bend != nil || !t.Graph() || !t.Form.Sure {
		return false
	}
	row, view := t.row(w.rows, 0), t.view.shrunk(&w.powers).rect[0]
	low, high := t.atlas.Shapes[0].Span(row[:t.width])
	doubt := 1e-14*magnitude(row) - math.Ldexp(tolerance, -w.powers[0])
	return low+row[t.width]+doubt <= view[0] && high+row[t.width]-doubt >= view[1]
}

// probe is the box of a few points of a word of formulas. Where y has no value, x still has.
func (t *tree) probe(w *word) rect {
	whole := &t.Form.Nodes[0]
	seen := rect{{math.Inf(1), math.Inf(-1)}, {math.Inf(1), math.Inf(-1)}}
	for _, point := range slices.Concat(whole.Probes, whole.Ends) {
		placed := t.Form.Through(w.bend.word, [2]float64(point))
		for axis, row := range t.pixels {
			shown := t.Shown[axis] - 1
			if at := row[shown]*placed[shown] + row[2]; math.Abs(at) < math.MaxFloat64 {
				seen[axis] = [2]float64{min(seen[axis][0], at), max(seen[axis][1], at)}
			}
		}
	}
	return seen
}

// unroll repeats an address's period until the word sends the window and the attractor together to
// a speck. Further copies then lie far from the window, unless the speck is at a point that two
// pieces share.
func (p *planner) unroll(whole *root, viewBits int) ifs.Word {
	word := slices.Clone(p.Address.Prefix)
	if len(p.Address.Period) == 0 {
		return word
	}
	// away is the logarithm of how many of its own sizes the set is from the window's far edge.
	away, view := 0.0, p.view.shrunk(&whole.powers)
	for axis, side := range view.rect {
		if row := p.row(whole.rows, axis); reach(row) > 0 {
			away = max(away, math.Log2((math.Abs(row[p.width])+math.Abs(side[1]))/reach(row)))
		}
	}
	// A deep zoom is no further away, but may be near a shared point.
	goal := away + 24 + float64(min(viewBits, 16))
	product := form.NewMatrix(0, p.width)
	for axis, shown := range p.Shown {
		if shown > 0 && (axis == 0 || !p.Graph()) {
			product = append(product, form.Identity(p.width)[shown-1])
		}
	}
	for shrunk := 0.0; shrunk < goal && len(word) < maxUnrolled; {
		for _, letter := range p.Address.Period {
			word = append(word, letter)
			matrix := p.atlas.Between(0, 0, p.Form.Nodes[0].Edges[letter].Matrix)
			product = product.After(slices.Collect(slices.Chunk(matrix, p.width+1)))
			size := 1e-300
			for _, row := range product {
				size = max(size, reach(row))
			}
			shrunk -= math.Log2(size)
			for _, row := range product {
				row[p.width] = 0
				for j := range row {
					row[j] /= size
				}
			}
		}
	}
	return word
}
