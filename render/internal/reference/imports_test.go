package reference

import (
	"go/parser"
	"go/token"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// The packages under ifs/ cannot import those under render/internal, so direct imports tell all.
func TestOnlyTheMathematicsIsImported(t *testing.T) {
	const module = "github.com/frondlab/frond/"
	files, err := filepath.Glob("*.go")
	if err != nil || len(files) == 0 {
		t.Fatalf("found %v: %v", files, err)
	}
	for _, name := range files {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			within, ours := strings.CutPrefix(path, module)
			if folder, _, _ := strings.Cut(within, "/"); ours && folder != "ifs" {
				t.Errorf("%s imports %s, so the reference could share a fault with what it checks", name, path)
			}
		}
	}
}
