package gl

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/shaders"
)

const (
	// uniformMaps is how many maps fit in the smallest uniform block that GL allows.
	uniformMaps = 16384 / 32
	// privateInvocations is one vector of llvmpipe's. Fewer would pass its limit of
	// 65,535 loop iterations.
	privateInvocations = 8
	// keyBias turns an ink key into the bits of a normal float.
	keyBias = 1 << 28
)

// A stage names the file that holds a shader's main function.
type stage string

const (
	inkStage     stage = "ink.comp"
	strokeStage  stage = "stroke.comp"
	patchStage   stage = "patch.comp"
	privateStage stage = "private.comp"
	tintsStage   stage = "tints.comp"
	scatterStage stage = "scatter.comp"
	traceStage   stage = "trace.comp"

	orbitVertices   stage = "orbit.vert"
	machineVertices stage = "machine.vert"
	strokeVertices  stage = "stroke.vert"
	traceVertices   stage = "trace.vert"
	fragments       stage = "amount.frag"

	quad        stage = "quad.vert"
	penStage    stage = "pen.frag"
	draftStage  stage = "draft.frag"
	levelsStage stage = "levels.frag"
	toneStage   stage = "tone.frag"
	foldStage   stage = "fold.frag"
	showStage   stage = "show.frag"
)

// includes lists the files that come before each stage.
var includes = map[stage][]string{
	inkStage:     {"job.glsl", "chance.glsl", "game.glsl", "jobs.glsl", "key.glsl", "cells.glsl"},
	strokeStage:  {"key.glsl", "cells.glsl"},
	patchStage:   {"job.glsl", "chance.glsl", "game.glsl", "jobs.glsl", "counts.glsl", "patch.glsl"},
	privateStage: {"job.glsl", "chance.glsl", "game.glsl", "jobs.glsl", "counts.glsl", "patch.glsl"},
	tintsStage:   {"job.glsl", "chance.glsl", "game.glsl", "jobs.glsl", "counts.glsl", "patch.glsl"},
	scatterStage: {"job.glsl", "chance.glsl", "game.glsl", "jobs.glsl", "counts.glsl"},
	traceStage:   {"job.glsl", "chance.glsl", "game.glsl", "jobs.glsl"},

	orbitVertices:   {"job.glsl", "chance.glsl", "game.glsl", "key.glsl", "points.glsl"},
	machineVertices: {"job.glsl", "chance.glsl", "game.glsl", "key.glsl", "points.glsl"},
	strokeVertices:  {"key.glsl", "job.glsl", "points.glsl"},
	traceVertices:   {"job.glsl", "chance.glsl", "game.glsl", "key.glsl", "points.glsl"},
	fragments:       nil,

	quad:        nil,
	penStage:    {"key.glsl", "accumulator.glsl", "relief.glsl"},
	draftStage:  {"accumulator.glsl", "relief.glsl"},
	levelsStage: {"accumulator.glsl"},
	toneStage:   {"accumulator.glsl"},
	foldStage:   {"accumulator.glsl"},
	showStage:   nil,
}

// captured lists the outputs that transform feedback takes from each stage.
var captured = map[stage][]string{
	orbitVertices:   {"nextPoint", "nextStream"},
	machineVertices: {"nextStream", "nextPoint"},
	traceVertices:   {"position", "choice", "start"},
}

// shaders lists the shaders of the variant's program.
func (v variant) shaders() []variant {
	switch path.Ext(string(v.stage)) {
	case ".vert":
		return []variant{v, plain(fragments)}
	case ".frag":
		return []variant{plain(quad), v}
	}
	return []variant{v}
}

func (s stage) isCompute() bool { return strings.HasSuffix(string(s), ".comp") }

// A variant is all that a shader's text depends on. Coefficients are not part
// of it, so editing a scene compiles nothing.
type variant struct {
	stage    stage
	maps     int // as given by mapClass
	channels int
	// defines and code are those of a machine, which takes the place of game.glsl.
	defines, code string
}

// plain is the variant of a stage that plays no game.
func plain(s stage) variant { return variant{stage: s, maps: 1, channels: 1} }

// playing is the variant of a stage that plays a game.
func playing(s stage, g *device.Game, channels int) variant {
	v := variant{stage: s, maps: mapClass(len(g.Maps)), channels: channels}
	if g.Machine != nil {
		v.maps = uniformMaps + 1
		v.defines, v.code = shapeOf(g.Machine, s.isCompute())
	}
	return v
}

// mapClass groups the numbers of maps that share a shader.
func mapClass(maps int) int {
	switch {
	case maps <= device.RegisterMaps:
		return maps
	case maps <= uniformMaps:
		return uniformMaps
	}
	return uniformMaps + 1
}

func (v variant) source() (string, error) {
	var text strings.Builder
	if v.stage.isCompute() {
		text.WriteString("#version 430 core\n")
	} else {
		text.WriteString("#version 410 core\n")
	}
	define := func(name string, value int) { fmt.Fprintf(&text, "#define %s %d\n", name, value) }
	define("LANES", device.Lanes)
	if v.stage == privateStage || v.stage == tintsStage {
		define("INVOCATIONS", privateInvocations)
	} else {
		define("INVOCATIONS", device.Lanes)
	}
	define("WARM_UP", device.WarmUp)
	define("START_BITS", device.StartBits)
	define("PATCH", device.Patch)
	define("TINTED_PATCH", device.TintedPatch)
	define("TRACE_STEPS", device.TraceSteps)
	define("KEY_BIAS", keyBias)
	define("CHANNELS", v.channels)
	define("SHADE_BITS", device.ShadeBits)
	define("DEPTH_BITS", device.DepthBits)
	text.WriteString(v.defines)
	switch {
	case v.maps <= device.RegisterMaps:
		define("MAPS_IN_REGISTERS", v.maps)
	case v.maps <= uniformMaps:
		define("MAPS_IN_UNIFORM", uniformMaps)
	default:
		define("MAPS_IN_TEXTURE", 1)
	}
	names := append(slices.Clone(includes[v.stage]), string(v.stage))
	if i := slices.Index(names, "game.glsl"); v.code != "" {
		names = slices.Replace(names, i, i+1, "real.glsl", "formula.glsl", "machine.glsl")
	}
	for _, name := range names {
		if name == "machine.glsl" {
			text.WriteString(v.code)
		}
		part, err := shaders.Source(name)
		if err != nil {
			return "", err
		}
		text.WriteString(part)
	}
	return text.String(), nil
}
