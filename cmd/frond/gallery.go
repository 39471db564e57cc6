package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render/scene"
)

func newGallery() *cobra.Command {
	return &cobra.Command{
		Use:       "gallery [NAME]",
		Short:     "List the built-in scenes, or print one to start from",
		Example:   "  frond gallery figure-5 > mine.toml",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: scene.Gallery(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				for _, name := range scene.Gallery() {
					text, _ := scene.GalleryText(name)
					title, _, _ := strings.Cut(strings.TrimPrefix(text, "# "), "\n")
					printf(cmd.OutOrStdout(), "%-18s %s\n", name, title)
				}
				return nil
			}
			text, ok := scene.GalleryText(args[0])
			if !ok {
				return &scene.Error{Place: args[0], Err: errors.New("the gallery has no such scene; frond gallery lists them")}
			}
			_, err := io.WriteString(cmd.OutOrStdout(), text)
			return err
		},
	}
}
