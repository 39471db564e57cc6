package render_test

import (
	"context"
	"fmt"
	"image"
	"log"
	"os"
	"path/filepath"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

func ExampleDraw() {
	s, err := scene.Load("figure-5")
	if err != nil {
		log.Fatal(err)
	}
	if err := s.Apply(scene.Options{Depth: new(3), Size: image.Pt(400, 300)}); err != nil {
		log.Fatal(err)
	}
	picture, err := render.Draw(context.Background(), s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.Image().Bounds(), picture.Save(filepath.Join(os.TempDir(), "figure-5.png")))
	// Output: (0,0)-(400,300) <nil>
}
