package explore

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"al.essio.dev/pkg/shellescape"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// A question takes the keys until it is answered.
type question struct {
	lines  func() []string
	answer func(key string)
}

// Question returns the lines of the question being asked, if any.
func (e *Editor) Question() []string {
	if e.question == nil {
		return nil
	}
	return e.question.lines()
}

// unlessEdited acts at once if nothing would be lost, and otherwise asks first.
func (e *Editor) unlessEdited(what string, act func()) {
	if !e.Edited() {
		act()
		return
	}
	e.drag = nil
	e.question = &question{
		lines: func() []string {
			return []string{"Your edits are not saved.", "s: save and " + what, "d: discard and " + what, "Esc: go back"}
		},
		answer: func(key string) {
			switch key {
			case "s":
				e.question = nil
				if e.saveScene() != "" {
					act()
				}
			case "d":
				e.question = nil
				act()
			case "escape":
				e.question = nil
			}
		},
	}
}

// Quit sets Done, after asking about any edits.
func (e *Editor) Quit() { e.unlessEdited("quit", func() { e.Done = true }) }

// Open shows another scene. If that fails it says why, and keeps this one.
func (e *Editor) Open(source string) {
	e.unlessEdited("open "+filepath.Base(source), func() {
		if err := e.open(source, nil); err != nil {
			e.Say("%v", err)
		}
	})
}

// Reload reads the scene's file again. The view stays, unless the file's own has changed.
func (e *Editor) Reload() {
	doc, view, err := read(e.Source, e.flags)
	if err != nil {
		e.Say("%v", err)
		return
	}
	e.unlessEdited("reload the changed file", func() {
		_, oldView := textsOf(e.loaded.scene)
		_, newView := textsOf(doc.scene)
		e.undo = append(e.undo, e.doc)
		e.noteLoaded(doc, view)
		e.become(doc)
		if newView != oldView {
			e.reset()
		}
		e.Say("Reloaded %s.", filepath.Base(e.Source))
	})
}

// File is the path of the scene's file, or "" for a gallery scene.
func (e *Editor) File() string {
	if _, builtIn := scene.GalleryText(e.Source); builtIn || e.Source == "-" {
		return ""
	}
	return e.Source
}

var numbered = regexp.MustCompile(`-view\d+$`)

// newFile creates an empty file beside the scene's, under a name that was free.
func (e *Editor) newFile(extension string) (string, error) {
	stem := filepath.Join(filepath.Dir(e.File()), numbered.ReplaceAllString(e.doc.scene.Name(), ""))
	for n := 1; ; n++ {
		path := fmt.Sprintf("%s-view%d%s", stem, n, extension)
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			return path, file.Close()
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
	}
}

// saveScene returns the new file's path, or "" if it failed.
func (e *Editor) saveScene() string {
	path, err := e.newFile(".toml")
	if err == nil {
		err = discardOnError(path, render.SaveScene(path, e.Scene()))
	}
	if err != nil {
		e.Say("Not saved: %v", err)
		return ""
	}
	e.saved = e.doc
	e.Say("Saved %s.", path)
	return path
}

func discardOnError(path string, err error) error {
	if err != nil {
		_ = os.Remove(path) // the first error is the one to report
	}
	return err
}

func (e *Editor) askPictureSize() {
	const longest = len("262144x262144")
	offered := fmt.Sprintf("%dx%d", 2*e.view.Width, 2*e.view.Height)
	typed := ""
	e.question = &question{
		lines: func() []string {
			return []string{"Save a picture of size " + typed + "_", "Enter: save (at " + offered + " if blank)", "Esc: go back"}
		},
		answer: func(key string) {
			switch {
			case key == "enter" && typed == "":
				e.savePicture(offered)
			case key == "enter":
				e.savePicture(typed)
			case key == "escape":
				e.question = nil
			case key == "backspace":
				typed = typed[:max(0, len(typed)-1)]
			case len(key) == 1 && strings.ContainsAny(key, "0123456789x") && len(typed) < longest:
				typed += key
			}
		},
	}
}

// savePicture draws on other threads, and reports through Poll.
func (e *Editor) savePicture(size string) {
	e.question = nil
	s := e.Scene()
	_ = s.Set("size", size) // fails only on an unknown key
	if _, _, err := s.Build(0); err != nil {
		e.Say("Not saved: %v", err)
		return
	}
	path, err := e.newFile(".png")
	if err != nil {
		e.Say("Not saved: %v", err)
		return
	}
	e.Say("Drawing %s…", path)
	e.exports.Go(func() {
		var renderer render.Renderer
		defer renderer.Close()
		_, err := renderer.Save(context.Background(), s, path, render.Job{})
		news := fmt.Sprintf("Saved %s.", path)
		if discardOnError(path, err) != nil {
			news = fmt.Sprintf("Not saved: %v", err)
		}
		select {
		case e.news <- news:
		default: // many reports are waiting already
		}
		e.host.Wake()
	})
}

// Poll shows what other threads have reported, and says whether there was any.
func (e *Editor) Poll() bool {
	select {
	case news := <-e.news:
		e.Say("%s", news)
		return true
	default:
		return false
	}
}

// Wait returns once every picture being saved is whole.
func (e *Editor) Wait() { e.exports.Wait() }

// copyCommand saves the scene first, if its source no longer describes the system.
func (e *Editor) copyCommand() {
	source := e.Source
	savedNote := ""
	if !e.sourceHasSystem() {
		source = e.saveScene()
		if source == "" {
			return
		}
		savedNote = e.message + " "
	}
	if strings.HasPrefix(source, "-") {
		source = "./" + source
	}
	words := []string{"frond", "render", source}
	for _, flag := range e.Scene().ViewFlags() {
		words = append(words, "--"+flag[0]+"="+flag[1])
	}
	e.host.SetClipboard(shellescape.QuoteCommand(words))
	e.Say("%sCopied the command.", savedNote)
}

// sourceHasSystem reports whether reading the source again, with no flags, gives the edited system.
func (e *Editor) sourceHasSystem() bool {
	if e.Source == "-" {
		return false
	}
	s, err := scene.Load(e.Source)
	if err != nil {
		return false
	}
	stored, _ := textsOf(s)
	edited, _ := textsOf(e.doc.scene)
	return stored == edited
}
