package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// rooms gives each folder in CONTRIBUTING.md's table the number of its row.
type rooms map[string]int

func readRooms(t *testing.T) rooms {
	_, table, _ := strings.Cut(contents(t, project+"/CONTRIBUTING.md"), "\n## Rooms\n")
	table, _, _ = strings.Cut(table, "\n## ")
	quoted := regexp.MustCompile("`([^`]+)`")
	found := rooms{}
	for row, line := range strings.Split(table, "\n") {
		folders, _, _ := strings.Cut(line, " | ")
		for _, folder := range quoted.FindAllStringSubmatch(folders, -1) {
			found[folder[1]] = row
		}
	}
	return found
}

// rowOf finds a package's own row, or else that of the nearest folder around it. The row of
// render is for that package alone.
func (r rooms) rowOf(folder string) (row int, listed bool) {
	for {
		if row, listed := r[folder]; listed {
			return row, true
		}
		folder = path.Dir(folder)
		if folder == "." || folder == "render" {
			return 0, false
		}
	}
}

func TestPackagesImportOnlyEarlierRooms(t *testing.T) {
	rooms := readRooms(t)
	for _, top := range []string{"ifs", "shaders", "render", "bench", "cmd"} {
		err := filepath.WalkDir(filepath.Join(project, top), func(file string, _ fs.DirEntry, err error) error {
			if err == nil && strings.HasSuffix(file, ".go") && !strings.HasSuffix(file, "_test.go") {
				checkImports(t, rooms, file)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func checkImports(t *testing.T, rooms rooms, file string) {
	name := strings.TrimPrefix(filepath.ToSlash(file), project+"/")
	own, listed := rooms.rowOf(path.Dir(name))
	if !listed {
		t.Errorf("CONTRIBUTING.md has no room for %s", name)
		return
	}
	parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range parsed.Imports {
		imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
		if row, _ := rooms.rowOf(imported); ours && row > own {
			t.Errorf("%s imports %s, which is in a later room", name, imported)
		}
	}
}
