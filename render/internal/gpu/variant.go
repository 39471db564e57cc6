package gpu

import (
	"fmt"
	"path"
	"strings"

	"github.com/frondlab/frond/render/internal/kernel"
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
	scatterStage stage = "scatter.comp"
	traceStage   stage = "trace.comp"

	orbitVertices  stage = "orbit.vert"
	strokeVertices stage = "stroke.vert"
	traceVertices  stage = "trace.vert"
	fragments      stage = "amount.frag"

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
	inkStage:     {"game.glsl", "job.glsl", "jobs.glsl", "key.glsl", "cells.glsl"},
	strokeStage:  {"key.glsl", "cells.glsl"},
	patchStage:   {"game.glsl", "job.glsl", "jobs.glsl", "counts.glsl", "patch.glsl"},
	privateStage: {"game.glsl", "job.glsl", "jobs.glsl", "counts.glsl", "patch.glsl"},
	scatterStage: {"game.glsl", "job.glsl", "jobs.glsl", "counts.glsl"},
	traceStage:   {"game.glsl", "job.glsl", "jobs.glsl"},

	orbitVertices:  {"game.glsl", "key.glsl", "job.glsl", "points.glsl"},
	strokeVertices: {"key.glsl", "job.glsl", "points.glsl"},
	traceVertices:  {"game.glsl", "key.glsl", "job.glsl", "points.glsl"},
	fragments:      nil,

	quad:        nil,
	penStage:    {"key.glsl", "accumulator.glsl"},
	draftStage:  {"accumulator.glsl"},
	levelsStage: {"accumulator.glsl"},
	toneStage:   {"accumulator.glsl"},
	foldStage:   {"accumulator.glsl"},
	showStage:   nil,
}

// captured lists the outputs that transform feedback takes from each stage.
var captured = map[stage][]string{
	orbitVertices: {"nextPoint", "nextStream"},
	traceVertices: {"position", "choice", "start"},
}

// shaders lists the shaders of the variant's program.
func (v variant) shaders() []variant {
	switch path.Ext(string(v.stage)) {
	case ".vert":
		return []variant{v, {fragments, 1, 1}}
	case ".frag":
		return []variant{{quad, 1, 1}, v}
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
}

// mapClass groups the numbers of maps that share a shader.
func mapClass(maps int) int {
	switch {
	case maps <= kernel.RegisterMaps:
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
	define("LANES", kernel.Lanes)
	if v.stage == privateStage {
		define("INVOCATIONS", privateInvocations)
	} else {
		define("INVOCATIONS", kernel.Lanes)
	}
	define("WARM_UP", kernel.WarmUp)
	define("START_BITS", kernel.StartBits)
	define("PATCH", kernel.Patch)
	define("TRACE_STEPS", kernel.TraceSteps)
	define("KEY_BIAS", keyBias)
	define("CHANNELS", v.channels)
	switch {
	case v.maps <= kernel.RegisterMaps:
		define("MAPS_IN_REGISTERS", v.maps)
	case v.maps <= uniformMaps:
		define("MAPS_IN_UNIFORM", uniformMaps)
	default:
		define("MAPS_IN_TEXTURE", 1)
	}
	for _, name := range append(includes[v.stage], string(v.stage)) {
		part, err := shaders.Source(name)
		if err != nil {
			return "", err
		}
		text.WriteString(part)
	}
	return text.String(), nil
}
