//go:build cgo

package gl

import (
	"cmp"
	"fmt"
	"image"
	"path"
	"strings"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// maxPrograms is where those of machines are dropped, since their shapes are endless.
const maxPrograms = 256

// A program is a linked shader program that is in use.
type program uint32

// use makes a variant current, compiling it the first time.
func (c *glContext) use(v variant) (program, error) {
	id, ok := c.programs[v]
	if !ok {
		if len(c.programs) >= maxPrograms {
			for old, id := range c.programs {
				if old.code != "" {
					gl.DeleteProgram(id)
					delete(c.programs, old)
				}
			}
		}
		var err error
		if id, err = link(v); err != nil {
			return 0, fmt.Errorf("%s refused the shader %s: %w", c.info.Renderer, v.stage, err)
		}
		c.programs[v] = id
	}
	gl.UseProgram(id)
	return program(id), nil
}

// uniform locates a uniform. GL ignores values sent to one that is absent.
func (p program) uniform(name string) int32 {
	return gl.GetUniformLocation(uint32(p), gl.Str(name+"\x00"))
}

func (p program) setBool(name string, value bool) {
	gl.Uniform1i(p.uniform(name), map[bool]int32{true: 1}[value])
}

// prepare makes a variant current, and tells it of the game and the tile.
func (c *glContext) prepare(v variant, g *device.Game, tile image.Rectangle) (program, error) {
	p, err := c.use(v)
	if err != nil {
		return 0, err
	}
	gl.Uniform1ui(p.uniform("mapCount"), uint32(len(g.Maps)))
	gl.Uniform4i(p.uniform("tile"), int32(tile.Min.X), int32(tile.Min.Y), int32(tile.Dx()), int32(tile.Dy()))
	return p, nil
}

func link(v variant) (uint32, error) {
	id := gl.CreateProgram()
	var err error
	for _, shader := range v.shaders() {
		err = cmp.Or(err, attach(id, shader))
	}
	if names := captured[v.stage]; names != nil {
		list, free := gl.Strs(strings.SplitAfter(strings.Join(names, "\x00")+"\x00", "\x00")[:len(names)]...)
		defer free()
		gl.TransformFeedbackVaryings(id, int32(len(names)), list, gl.INTERLEAVED_ATTRIBS)
	}
	if err == nil {
		gl.LinkProgram(id)
		err = outcome(id, gl.LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog)
	}
	if err != nil {
		gl.DeleteProgram(id)
		return 0, err
	}
	for name, unit := range samplerUnits {
		if name != "maps" || v.maps > uniformMaps {
			gl.ProgramUniform1i(id, program(id).uniform(name), unit)
		}
	}
	if block := gl.GetUniformBlockIndex(id, gl.Str("Maps\x00")); block != gl.INVALID_INDEX {
		gl.UniformBlockBinding(id, block, mapsUniformBinding)
	}
	return id, nil
}

func attach(program uint32, v variant) error {
	kind := map[string]uint32{".comp": gl.COMPUTE_SHADER, ".vert": gl.VERTEX_SHADER, ".frag": gl.FRAGMENT_SHADER}[path.Ext(string(v.stage))]
	source, err := v.source()
	if err != nil {
		return err
	}
	shader := gl.CreateShader(kind)
	defer gl.DeleteShader(shader)
	text, free := gl.Strs(source + "\x00")
	defer free()
	gl.ShaderSource(shader, 1, text, nil)
	gl.CompileShader(shader)
	if err := outcome(shader, gl.COMPILE_STATUS, gl.GetShaderiv, gl.GetShaderInfoLog); err != nil {
		return err
	}
	gl.AttachShader(program, shader)
	return nil
}

// outcome turns a failed compilation or link into an error with the driver's log.
func outcome(id, status uint32, get func(uint32, uint32, *int32), log func(uint32, int32, *int32, *uint8)) error {
	var ok, length int32
	if get(id, status, &ok); ok == gl.TRUE {
		return nil
	}
	text := make([]byte, 4096)
	log(id, int32(len(text)), &length, &text[0])
	return fmt.Errorf("%s", strings.Join(strings.Fields(string(text[:length])), " "))
}
