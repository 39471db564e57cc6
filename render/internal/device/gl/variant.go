package gl

import (
	"fmt"
	"path"
	"strings"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/shaders"
)

// keyBias turns an ink key into the bits of a normal float.
const keyBias = 1 << 28

// A stage names the file that holds a shader's main function.
type stage string

const (
	sowStage     stage = "sow.comp"
	inkStage     stage = "ink.comp"
	patchStage   stage = "patch.comp"
	privateStage stage = "private.comp"
	scatterStage stage = "scatter.comp"

	sowVertices   stage = "sow.vert"
	splatVertices stage = "splat.vert"
	amountStage   stage = "amount.frag"

	quadVertices  stage = "quad.vert"
	ceilingsStage stage = "ceilings.frag"
	penStage      stage = "pen.frag"
	draftStage    stage = "draft.frag"
	levelsStage   stage = "levels.frag"
	toneStage     stage = "tone.frag"

	pictureStage stage = "picture.frag"
	copyStage    stage = "copy.frag"
	copyVertices stage = "copy.vert"
	labelStage   stage = "label.frag"
	lineVertices stage = "line.vert"
	lineStage    stage = "line.frag"
)

// formulaFile stands for shaders/formula.glsl and a variant's code, if it has any.
const formulaFile = "formula.glsl"

// includes lists the files that come before each stage.
var includes = map[stage][]string{
	sowStage:     {"chance.glsl", "game.glsl", formulaFile, "sow.glsl"},
	inkStage:     {"splat.glsl", "tally.glsl", "key.glsl"},
	patchStage:   {"splat.glsl", "tally.glsl", "counts.glsl"},
	privateStage: {"splat.glsl", "tally.glsl", "counts.glsl"},
	scatterStage: {"splat.glsl", "tally.glsl", "counts.glsl"},

	sowVertices:   {"chance.glsl", "game.glsl", formulaFile, "sow.glsl"},
	splatVertices: {"splat.glsl", "key.glsl"},

	ceilingsStage: {"accumulator.glsl"},
	penStage:      {"key.glsl", "accumulator.glsl", "relief.glsl"},
	draftStage:    {"accumulator.glsl", "relief.glsl"},
	levelsStage:   {"accumulator.glsl"},
	toneStage:     {"accumulator.glsl"},

	pictureStage: {"screen.glsl"},
	labelStage:   {"screen.glsl"},
	lineStage:    {"screen.glsl"},
}

// invocations is the size of a compute stage's workgroup.
func (s stage) invocations() int {
	switch s {
	case privateStage:
		return 8 // one vector of llvmpipe's
	case patchStage:
		return 128
	}
	return 64
}

// A variant is all that a shader's text depends on. No coefficient is part of it, so editing a
// scene compiles nothing.
type variant struct {
	stage stage
	// width is that of a sown point.
	width int

	// These are for sowing. code is that of the formulas, if there are any.
	dim       int
	longTable bool
	code      string

	// These are for splatting.
	ink, colour, deep, tinted bool

	// inBuffer says where the accumulator is, for the stages that read it.
	inBuffer bool
}

// splatting is the variant of a stage that plots a batch.
func splatting(s stage, c device.Canvas, b *device.Batch) variant {
	return variant{
		stage: s, width: b.Sowing.Game.Width(),
		ink: c.Ink, colour: c.Colour, deep: b.Deep, tinted: isTinted(c, b),
	}
}

// isTinted reports whether points have colours of their own.
func isTinted(c device.Canvas, b *device.Batch) bool { return c.Colour && b.Deep && b.Palette != nil }

// patchPixels is the largest box that is counted in a patch. A tinted pixel has four words.
func patchPixels(tinted bool) int {
	if tinted {
		return device.PatchPixels / 4
	}
	return device.PatchPixels
}

// quadsFor is how many vectors of four hold so many numbers.
func quadsFor(numbers int) int { return (numbers + 3) / 4 }

// shaders lists the shaders of the variant's program.
func (v variant) shaders() []variant {
	switch {
	case v.stage == splatVertices:
		return []variant{v, {stage: amountStage, colour: v.colour}}
	case v.stage == copyStage:
		return []variant{{stage: copyVertices}, v}
	case v.stage == lineStage:
		return []variant{{stage: lineVertices}, v}
	case path.Ext(string(v.stage)) == ".frag":
		return []variant{{stage: quadVertices}, v}
	}
	return []variant{v}
}

func (v variant) source() (string, error) {
	var text strings.Builder
	if path.Ext(string(v.stage)) == ".comp" {
		text.WriteString("#version 430 core\n")
	} else {
		text.WriteString("#version 410 core\n")
	}
	v.writeDefinitions(&text)
	for _, name := range includes[v.stage] {
		if name == formulaFile && v.code == "" {
			continue
		}
		part, err := shaders.Source(name)
		if err != nil {
			return "", err
		}
		text.WriteString(part)
		if name == formulaFile {
			text.WriteString(v.code)
		}
	}
	main, err := shaders.Source(string(v.stage))
	return text.String() + main, err
}

func (v variant) writeDefinitions(text *strings.Builder) {
	define := func(name string, value any) { fmt.Fprintf(text, "#define %s %v\n", name, value) }
	unsigned := func(value device.Order) string { return fmt.Sprint(value, "u") }

	define("MAX_STEPS", device.MaxSteps)
	define("STRATIFIED", unsigned(device.Stratified))
	define("RULER", unsigned(device.Ruler))
	define("LOST", device.Lost)
	define("PATCH_PIXELS", patchPixels(v.tinted))
	define("SHADE_BITS", device.ShadeBits)
	define("SHADES", device.Shades)
	define("DEPTH_BITS", device.DepthBits)
	define("NEAREST", device.Nearest)
	define("BLOCK", device.Block)
	define("KEY_BIAS", unsigned(keyBias))
	define("UNIFORM_TEXELS", uniformTexels)

	define("INVOCATIONS", v.stage.invocations())
	define("WIDTH", v.width)
	define("QUADS", quadsFor(v.width))
	define("DIM", v.dim)
	define("LONG_TABLE", oneIf(v.longTable))
	define("FORMULAS", oneIf(v.code != ""))
	define("EDGE_TEXELS", edgeTexels(v.dim, v.code != ""))
	define("INK", oneIf(v.ink))
	define("CHANNELS", device.Canvas{Colour: v.colour}.Channels())
	define("SURFACES", 1+oneIf(v.colour))
	define("DEEP", oneIf(v.deep))
	define("TINTED", oneIf(v.tinted))
	define("IN_BUFFER", oneIf(v.inBuffer))
	define("SPAN_TEXELS", v.spanTexels())
}

func oneIf(set bool) int {
	if set {
		return 1
	}
	return 0
}
