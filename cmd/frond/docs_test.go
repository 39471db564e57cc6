package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

const project = "../.."

// prelude makes the manual's commands small, since a later flag overrides an earlier one. Those
// that need a display, Slurm, minutes or a missing program only have their flags parsed.
const prelude = `set -euo pipefail
frond() {
	local -a more=()
	case $1 in
	render) more=(--size 200x200) ;;
	animate) more=(--size 128x128 --frames 2) ;;
	view | bench | verify) more=(--help) ;;
	doctor) command frond doctor >/dev/null || more=(--help) ;;
	esac
	[[ $1 != render || $* != *--points* ]] || more+=(--points 1e5)
	[[ ! $* =~ \.(mp4|webm) ]] || command -v ffmpeg >/dev/null || more=(--help)
	command frond "$@" ${more[@]+"${more[@]}"}
}
function ./frond { frond "$@"; }
function scripts/slurm.sh { frond "${@:3}" --help; }
parallel() {
	local -a words=()
	while [[ $1 != ::: ]]; do words+=("$1") && shift; done
	for each in "${@:2}"; do "${words[@]//\{\}/$each}"; done
}
`

var (
	fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	// A statement is a file written by cat, or a line with its continuations.
	statement = regexp.MustCompile(`(?ms)^cat > \S+ <<'END'\n.*?^END$|^(?:[^\n]*\\\n)*[^\n]+`)
	// runnable leaves out what installs, builds or tests.
	runnable = regexp.MustCompile(`^(cat >|printf |parallel frond |source <\(frond |scripts/slurm\.sh |(\./)?frond )`)
	script   = regexp.MustCompile(`\bscripts/[\w-]+\.sh`)
	fileName = regexp.MustCompile(`^# (\S+\.toml)\n`)
	link     = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	heading  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notSlug  = regexp.MustCompile(`[^\pL\pN -]`)
)

func contents(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func eachPage(t *testing.T, check func(t *testing.T, path, text string)) {
	pages, _ := filepath.Glob(project + "/docs/*.md") // the pattern is well formed
	for _, path := range append(pages, project+"/README.md", project+"/CONTRIBUTING.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			check(t, path, contents(t, path))
		})
	}
}

// The blocks of a page run in order, in one folder. A toml block that begins "# NAME.toml" is
// saved under that name. A text block straight after an sh block is what that prints, with
// "..." for any lines.
func TestTheManualsCommandsAndScenesWork(t *testing.T) {
	eachPage(t, func(t *testing.T, _, text string) {
		folder, printed, shellEnd := t.TempDir(), "", -1
		for _, at := range fence.FindAllStringSubmatchIndex(text, -1) {
			language, body := text[at[2]:at[3]], text[at[4]:at[5]]
			var err error
			switch {
			case language == "sh":
				printed, err = runBlock(t, folder, body)
				shellEnd = at[1]
			case language == "toml":
				err = drawBlock(t, folder, body)
			case language == "text" && shellEnd >= 0 && strings.TrimSpace(text[shellEnd:at[0]]) == "":
				pattern := strings.ReplaceAll(regexp.QuoteMeta(body), `\.\.\.`+"\n", `(.*\n)*`)
				if !regexp.MustCompile("^" + pattern + "$").MatchString(printed) {
					err = fmt.Errorf("the commands print\n%s", printed)
				}
			}
			if err != nil {
				t.Errorf("line %d: %v", 1+strings.Count(text[:at[0]], "\n"), err)
			}
		}
	})
}

func runBlock(t *testing.T, folder, block string) (printed string, err error) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the manual's commands are for bash")
	}
	kept := slices.DeleteFunc(statement.FindAllString(block, -1), func(s string) bool {
		if !runnable.MatchString(s) && strings.Contains(s, "frond ") && !strings.HasPrefix(s, "go ") {
			t.Errorf("this test does not know how to run %q", s)
		}
		return !runnable.MatchString(s)
	})
	var stderr bytes.Buffer
	shell := exec.CommandContext(t.Context(), "bash", "-c", prelude+strings.Join(kept, "\n"))
	shell.Dir, shell.Stderr = folder, &stderr
	stdout, err := shell.Output()
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, &stderr)
	}
	return string(stdout), nil
}

func drawBlock(t *testing.T, folder, block string) error {
	path := filepath.Join(folder, "block.toml")
	if name := fileName.FindStringSubmatch(block); name != nil {
		path = filepath.Join(folder, name[1])
	}
	if err := os.WriteFile(path, []byte(block), 0o600); err != nil {
		return err
	}
	s, err := scene.Open(path, [][2]string{{"size", "128x128"}, {"backend", "cpu"}})
	if err == nil {
		_, err = render.Draw(t.Context(), s)
	}
	return err
}

func TestTheManualsLinksAndScriptsExist(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, name := range script.FindAllString(text, -1) {
			if _, err := os.Stat(filepath.Join(project, name)); err != nil {
				t.Error(err)
			}
		}
		for _, to := range link.FindAllStringSubmatch(fence.ReplaceAllString(text, ""), -1) {
			target := path
			if to[1] != "" {
				target = filepath.Join(filepath.Dir(path), to[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Error(err)
			} else if to[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(contents(t, target), -1), func(h []string) bool {
				return strings.ReplaceAll(notSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == to[2]
			}) {
				t.Errorf("%s has no heading for #%s", target, to[2])
			}
		}
	})
}

func TestTheManualsGoIsFromCheckedExamples(t *testing.T) {
	var examples string
	for _, folder := range []string{"*", "*/*"} {
		files, _ := filepath.Glob(filepath.Join(project, folder, "example*_test.go")) // the pattern is well formed
		for _, file := range files {
			examples += strings.ReplaceAll(contents(t, file), "\t", "")
		}
	}
	eachPage(t, func(t *testing.T, _, text string) {
		for _, block := range fence.FindAllStringSubmatch(text, -1) {
			if block[1] == "go" && !strings.Contains(examples, strings.ReplaceAll(block[2], "\t", "")) {
				t.Errorf("no example has\n%s", block[2])
			}
		}
	})
}

func TestTheManualShowsTheWholeGallery(t *testing.T) {
	page := contents(t, project+"/docs/gallery.md")
	for _, name := range scene.Gallery() {
		if !strings.Contains(page, "`frond render "+name+"`") {
			t.Errorf("docs/gallery.md lacks %s; run scripts/gallery.sh", name)
		}
	}
}
