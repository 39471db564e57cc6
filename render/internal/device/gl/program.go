//go:build cgo

package gl

import (
	"cmp"
	"fmt"
	"image"
	"path"
	"strings"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// maxPrograms is where those of formulas are dropped, since their shapes are endless.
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

func (p program) setBool(name string, value bool) { p.setInt(name, oneIf(value)) }

func (p program) setInt(name string, value int) { gl.Uniform1i(p.uniform(name), int32(value)) }

func (p program) setUint(name string, value int) { gl.Uniform1ui(p.uniform(name), uint32(value)) }

func (p program) setPoint(name string, value image.Point) {
	gl.Uniform2i(p.uniform(name), int32(value.X), int32(value.Y))
}

func link(v variant) (uint32, error) {
	id := gl.CreateProgram()
	var err error
	for _, shader := range v.shaders() {
		err = cmp.Or(err, attach(id, shader))
	}
	if v.stage == sowVertices {
		var terminated []string
		for _, name := range captured {
			terminated = append(terminated, name+"\x00")
		}
		names, free := gl.Strs(terminated...)
		defer free()
		gl.TransformFeedbackVaryings(id, int32(len(captured)), names, gl.INTERLEAVED_ATTRIBS)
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
		gl.ProgramUniform1i(id, program(id).uniform(name), unit)
	}
	if block := gl.GetUniformBlockIndex(id, gl.Str("Table\x00")); block != gl.INVALID_INDEX {
		gl.UniformBlockBinding(id, block, tableBinding)
	}
	return id, nil
}

var shaderKinds = map[string]uint32{".comp": gl.COMPUTE_SHADER, ".vert": gl.VERTEX_SHADER, ".frag": gl.FRAGMENT_SHADER}

func attach(program uint32, v variant) error {
	source, err := v.source()
	if err != nil {
		return err
	}
	shader := gl.CreateShader(shaderKinds[path.Ext(string(v.stage))])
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
	get(id, status, &ok)
	if ok == gl.TRUE {
		return nil
	}
	text := make([]byte, 4096)
	log(id, int32(len(text)), &length, &text[0])
	return fmt.Errorf("%s", strings.Join(strings.Fields(string(text[:length])), " "))
}
