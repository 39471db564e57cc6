package main

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

const module = "github.com/frondlab/frond/"

func TestReleasedGoNamesStay(t *testing.T) {
	wantKept(t, "api.txt", apiSurface(publicPackages(t)))
}

// publicPackages reads the compiler's description of each package that other modules can import.
func publicPackages(t *testing.T) []*types.Package {
	const format = "{{.ImportPath}}\t{{.Export}}\t{{.Dir}}"
	var complaints strings.Builder
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", format, module+"ifs/...", module+"render/...", module+"bench/...")
	list.Stderr = &complaints
	listed, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v: %s", err, &complaints)
	}
	exports := map[string]string{}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	var packages []*types.Package
	for line := range strings.Lines(string(listed)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		path, export, folder := fields[0], fields[1], fields[2]
		if isInternal(path) {
			continue
		}
		// Reading the folder tells go test not to reuse its result once a file there changes.
		if _, err := os.ReadDir(folder); err != nil {
			t.Fatal(err)
		}
		exports[path] = export
		p, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

// An api describes packages as their users see them. Where a type is declared, and the names
// of parameters, are no part of that.
type api struct {
	surface
	// names has the public name of each exported type, even if that is an alias of an internal one.
	names map[types.Type]string
}

func apiSurface(packages []*types.Package) surface {
	a := api{surface{}, map[types.Type]string{}}
	objects := map[string]types.Object{}
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if !token.IsExported(name) {
				continue
			}
			object := p.Scope().Lookup(name)
			public := strings.TrimPrefix(p.Path(), module) + "." + name
			objects[public] = object
			a.nameType(public, object)
		}
	}
	for name, object := range objects {
		a.addObject(name, object)
	}
	return a.surface
}

func (a api) nameType(public string, object types.Object) {
	_, isType := object.(*types.TypeName)
	named, isNamed := types.Unalias(object.Type()).(*types.Named)
	if !isType || !isNamed || named.Obj().Pkg() == nil {
		return
	}
	if named.Obj() == object || isInternal(named.Obj().Pkg().Path()) {
		a.names[named] = public
	}
}

func (a api) addObject(name string, object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		a.surface[name] = fmt.Sprintf("const %s = %s", a.describe(object.Type()), object.Val().ExactString())
	case *types.Var:
		a.surface[name] = "var " + a.describe(object.Type())
	case *types.Func:
		a.surface[name] = a.describe(object.Type())
	case *types.TypeName:
		a.addType(name, object.Type())
	}
}

func (a api) addType(name string, t types.Type) {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		a.surface[name] = "type struct"
		a.addFields(name, fields)
	} else {
		a.surface[name] = "type " + a.describe(t.Underlying())
	}
	// A value's methods are a pointer's too, so a receiver may turn from a pointer into a value.
	for receiver, methods := range map[string]*types.MethodSet{
		"(" + name + ")":  types.NewMethodSet(t),
		"(*" + name + ")": types.NewMethodSet(types.NewPointer(t)),
	} {
		for method := range methods.Methods() {
			if method.Obj().Exported() {
				a.surface[receiver+"."+method.Obj().Name()] = a.describe(method.Type())
			}
		}
	}
}

// addFields takes in the fields that embedded structs promote, unless an outer one hides them.
func (a api) addFields(name string, fields *types.Struct) {
	for field := range fields.Fields() {
		if inner, ok := field.Type().Underlying().(*types.Struct); ok && field.Embedded() {
			a.addFields(name, inner)
		}
	}
	for field := range fields.Fields() {
		if field.Exported() {
			a.surface[name+"."+field.Name()] = "field " + a.describe(field.Type())
		}
	}
}

// describe writes a type much as Go does.
func (a api) describe(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return a.describeNamed(t)
	case *types.Pointer:
		return "*" + a.describe(t.Elem())
	case *types.Slice:
		return "[]" + a.describe(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), a.describe(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", a.describe(t.Key()), a.describe(t.Elem()))
	case *types.Signature:
		return "func" + a.describeTuple(t.Params(), t.Variadic()) + " " + a.describeTuple(t.Results(), false)
	case *types.Interface:
		// A new method would break the types that implement it, so all are part of the shape.
		var methods []string
		for method := range t.Methods() {
			methods = append(methods, method.Name()+" "+a.describe(method.Type()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	default:
		return t.String()
	}
}

func (a api) describeNamed(t *types.Named) string {
	name, public := a.names[t.Origin()]
	switch home := t.Obj().Pkg(); {
	case public:
	case home == nil:
		name = t.Obj().Name()
	case isInternal(home.Path()) || !t.Obj().Exported():
		name = "<a type that users cannot name>"
	default:
		name = home.Path() + "." + t.Obj().Name()
	}
	for argument := range t.TypeArgs().Types() {
		name += "[" + a.describe(argument) + "]"
	}
	return name
}

func (a api) describeTuple(tuple *types.Tuple, variadic bool) string {
	var parts []string
	for v := range tuple.Variables() {
		parts = append(parts, a.describe(v.Type()))
	}
	if variadic {
		last := len(parts) - 1
		parts[last] = "..." + strings.TrimPrefix(parts[last], "[]")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func TestReleasedGoCheckCanFail(t *testing.T) {
	const released = `package p
const Most = 3
var Default T
type inner struct{ Size int; hidden bool }
type T inner
func (T) Len() int
func (*T) Set(size int)
type Shape interface{ Area() float64 }
func New(sizes ...int) *T`
	for _, c := range []struct{ old, changed, broken string }{
		{"func New", "func Make", "p.New"},
		{"...int", "[]int", "p.New"},
		{"Most = 3", "Most = 4", "p.Most"},
		{"Default T", "Default *T", "p.Default"},
		{"Size int;", "", "p.T.Size"},
		{"Size int", "Size uint", "p.T.Size"},
		{"(T) Len", "(*T) Len", "(p.T).Len"},
		{"Set(size int)", "Set(size int) error", "(*p.T).Set"},
		{"Area() float64", "Area() float64; Len() int", "p.Shape"},
		{"inner", "renamed", ""},
		{"hidden bool", "Shown string", ""},
		{"(*T) Set(size int)", "(T) Set(n int); func Other()", ""},
	} {
		after := surfaceOfSource(t, strings.ReplaceAll(released, c.old, c.changed))
		wantBreak(t, c.old+" to "+c.changed, surfaceOfSource(t, released), after, c.broken)
	}
}

func surfaceOfSource(t *testing.T, source string) surface {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	config := types.Config{IgnoreFuncBodies: true}
	p, err := config.Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return apiSurface([]*types.Package{p})
}
