package cpu

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"testing"
	"unsafe"

	"github.com/frondlab/frond/render/internal/device"
)

// generatorConstants evaluates the untyped constants of the program that writes the assembly.
func generatorConstants(t *testing.T) *types.Scope {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "asm/main.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	file.Imports = nil
	file.Decls = slices.DeleteFunc(file.Decls, func(d ast.Decl) bool {
		general, ok := d.(*ast.GenDecl)
		return !ok || general.Tok != token.CONST || !general.Lparen.IsValid()
	})
	checked, err := new(types.Config).Check("asm", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return checked.Scope()
}

func TestTheAssemblyKnowsTheLayoutAndTheConstants(t *testing.T) {
	if unsafe.Sizeof(uintptr(0)) != 8 {
		t.Skip("the assembly is for 64 bits")
	}
	var p projection
	scope := generatorConstants(t)
	for name, want := range map[string]float64{
		"atPlaces":   float64(unsafe.Offsetof(p.places)),
		"atTags":     float64(unsafe.Offsetof(p.tags)),
		"atPoints":   float64(unsafe.Offsetof(p.points)),
		"atRows":     float64(unsafe.Offsetof(p.rows)),
		"atPitch":    float64(unsafe.Offsetof(p.pitch)),
		"atWidth":    float64(unsafe.Offsetof(p.width)),
		"atLow":      float64(unsafe.Offsetof(p.low)),
		"atHigh":     float64(unsafe.Offsetof(p.high)),
		"atShift":    float64(unsafe.Offsetof(p.shift)),
		"atStride":   float64(unsafe.Offsetof(p.stride)),
		"atOutside":  float64(unsafe.Offsetof(p.outside)),
		"atRankBits": float64(unsafe.Offsetof(p.rankBits)),
		"atDeep":     float64(unsafe.Offsetof(p.deep)),
		"atInk":      float64(unsafe.Offsetof(p.ink)),
		"burst":      burst,
		"rowX":       device.RowX,
		"rowY":       device.RowY,
		"rowValue":   device.RowValue,
		"rowW":       device.RowW,
		"rowDepth":   device.RowDepth,
		"shadeBits":  device.ShadeBits,
		"depthBits":  device.DepthBits,
		"nearest":    device.Nearest,
	} {
		declared, ok := scope.Lookup(name).(*types.Const)
		if !ok {
			t.Errorf("asm/main.go lacks %s", name)
			continue
		}
		if got, _ := constant.Float64Val(declared.Val()); got != want {
			t.Errorf("asm/main.go has %s = %v, want %v", name, got, want)
		}
	}
}
