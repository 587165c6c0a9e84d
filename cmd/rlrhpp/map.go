package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

var mapWriters = map[string]func(io.Writer, *mapf.Grid) error{
	"rhcr":     format.WriteMap,
	"grid":     format.WriteTable,
	"movingai": format.WriteMovingAI,
}

// mapFacts is a line of the list of maps.
type mapFacts struct {
	Name   string `json:"name"`
	Rows   int    `json:"rows"`
	Cols   int    `json:"cols"`
	Free   int    `json:"free"`
	Starts int    `json:"starts"`
	OneWay bool   `json:"one_way"`
}

func mapCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "map [NAME|NAME-ROWSxCOLS|FILE]",
		Short: "List the built-in layouts, or print, generate or convert a map",
		Example: `  rlrhpp map                                 # list the layouts
  rlrhpp map symbotic                        # print one
  rlrhpp map amazon-33x68 -o large.map       # generate it at another size
  rlrhpp map large.map --to movingai         # convert a file`,
		Args: cobra.MaximumNArgs(1),
	}
	out := cmd.Flags().StringP("out", "o", "", "write the map to this file, which --map can read")
	to := cmd.Flags().String("to", "",
		"the format: rhcr (.map, or .grid if there are one-way edges), grid or movingai (default rhcr)")
	asJSON := cmd.Flags().Bool("json", false, "print the size of the map, or of each layout, as JSON")
	var reading load.Reading
	config.Bind(cmd.Flags(), &reading, "map_format", "cell_size")
	cmd.PreRunE = exclusive("json", "out", "to")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		wantsFile := *out != "" || *to != ""
		switch {
		case len(args) == 0 && wantsFile:
			return bad.Input("name the map to write")
		case len(args) == 0:
			return listMaps(cmd.OutOrStdout(), *asJSON)
		}
		w, err := load.MapWith(args[0], reading)
		switch {
		case err != nil:
		case *asJSON:
			err = printJSON(cmd.OutOrStdout(), factsOf(w))
		case !wantsFile && w.Grid.OneWay(): // a .grid is not for reading
			err = drawOneWay(cmd.OutOrStdout(), w.Grid)
		default:
			err = saveMap(cmd, w, cmp.Or(*to, "rhcr"), *out)
		}
		if err == nil && w.Origin != "" {
			printNote(cmd, load.Summary(w))
		}
		return err
	}
	return cmd
}

func factsOf(w *layout.Warehouse) mapFacts {
	return mapFacts{
		Name:   w.Name,
		Rows:   w.Grid.Rows(),
		Cols:   w.Grid.Cols(),
		Free:   w.Grid.FreeCount(),
		Starts: len(w.Starts),
		OneWay: w.Grid.OneWay(),
	}
}

func listMaps(out io.Writer, asJSON bool) error {
	var list []mapFacts
	for _, name := range layout.Names() {
		w, err := layout.Named(name)
		if err != nil {
			return err
		}
		list = append(list, factsOf(w))
	}
	if asJSON {
		return printJSON(out, list)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "name\tsize\tfree cells\tstart cells\tedges")
	for _, m := range list {
		edges := "two-way"
		if m.OneWay {
			edges = "one-way"
		}
		fmt.Fprintf(table, "%s\t%dx%d\t%d\t%d\t%s\n", m.Name, m.Rows, m.Cols, m.Free, m.Starts, edges)
	}
	return table.Flush()
}

// drawOneWay draws a map for people, with an arrow for the exits of each travel cell.
func drawOneWay(out io.Writer, g *mapf.Grid) error {
	fmt.Fprintf(out, "A drawing of %dx%d cells with one-way edges. For a map file, add -o FILE or --to grid.\n",
		g.Rows(), g.Cols())
	arrows := []rune("·↑→↗↓↕↘├←↖↔┴↙┤┬┼") // by mapf.Exits: up is 1, right 2, down 4 and left 8
	for row, line := range g.Lines() {
		cells := []rune(line)
		for col := range cells {
			if c := g.At(row, col); g.Role(c) == mapf.Travel {
				cells[col] = arrows[g.Exits(c)]
			}
		}
		if _, err := fmt.Fprintln(out, string(cells)); err != nil {
			return err
		}
	}
	return nil
}

// saveMap writes a map, and says so if the file cannot hold all of it.
func saveMap(cmd *cobra.Command, w *layout.Warehouse, to, path string) error {
	if err := cmp.Or(bad.Key("format", to, mapWriters), checkOutput(path, w.Name)); err != nil {
		return err
	}
	var file bytes.Buffer
	if err := mapWriters[to](&file, w.Grid); err != nil {
		return err
	}
	back, err := load.MapBytes(w.Name, file.Bytes())
	switch {
	case err != nil:
		return err
	case !back.Grid.Equal(w.Grid):
		fmt.Fprintln(cmd.ErrOrStderr(), "This format keeps only the obstacles: no roles and no one-way edges.")
	case w.Weighted:
		fmt.Fprintf(cmd.ErrOrStderr(), "The file keeps every cell and edge, but not the weights of %s.\n", w.Name)
	case !slices.Equal(back.Starts, w.Starts) || back.FixedStarts != w.FixedStarts:
		fmt.Fprintf(cmd.ErrOrStderr(), "The file keeps every cell and edge, "+
			"but its starts and goals follow from the roles, and differ from those of %s.\n", w.Name)
	}
	return writeOutput(cmd, path, func(out io.Writer) error {
		_, err := file.WriteTo(out)
		return err
	})
}
