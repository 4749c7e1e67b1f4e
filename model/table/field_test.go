package table

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"invertty/internal/testing/fieldtest"
)

// Each last row was read off its file.
func TestRealExports(t *testing.T) {
	const picks = "volve/Volve_well_picks_modified.csv"
	for _, c := range []struct {
		file, well, kinds string
		kind              Kind
		rows              int
		last              string
		kb                float64
	}{
		{"formats/tables/15_9-F-12_Survey_Data.csv", "", "[deviation]", KindDeviation, 126, "3438 53.43° 104.32°", 0},
		{"formats/tables/F02-1_TD.txt", "", "[checkshots]", KindCheckshots, 25, "3150 NaN 3.234", 0},
		{"formats/tables/Petrel_checkshots.ascii", "6201/11-1", "[checkshots deviation]", KindCheckshots, 7, "1760 1737 1.9004", 23},
		{"formats/tables/Top_Heimdal_subset.txt", "", "[horizon]", KindHorizon, 12801, "1500/2000 2.1271", 0},
		{"formats/tables/Well_A_checkshot.txt", "", "[checkshots]", KindCheckshots, 74, "2584 NaN 1.9614", 0},
		{"formats/tables/Well_A_wellpath.txt", "", "[deviation]", KindDeviation, 69, "2630 17.8° 140.7°", 0},
		{"formats/tables/vnmo_raw_RIV6.dat", "", "[velocities]", KindVelocities, 8, "4711 4726 4740]", 0},
		{"formats/tables/well_f12_deviation.asc", "", "[deviation]", KindDeviation, 471, "3520 52.87° 105.59°; head 435050.2 6478566", 54.9},
		{"penobscot/tops.txt", "", "[tops]", KindTops, 9, "L_Baccaro 3964.53", 29.9},
		{"volve/volve_checkshot_15_9_19A.txt", "", "[checkshots]", KindCheckshots, 185, "NaN 3246.9 2.7676", 25},
		{"volve/volve_path_15_9-19_A.txt", "", "[deviation]", KindDeviation, 314, "4131 21.6° 27.94°", 0},
		{picks, "15/9-F-15C", "[checkshots deviation tops]", KindCheckshots, 7, "3161.67 2923.7 2.57673", 54.9},
		{picks, "15/9-F-15C", "[checkshots deviation tops]", KindDeviation, 10, "3161.67 2978.6 434816.8 6477860", 54.9},
		{picks, "F-4", "[checkshots deviation tops]", KindTops, 15, "Skagerrak Fm. Top 3486.29", 54.9},
	} {
		path, options := fieldtest.Path(t, "data/"+c.file), Options{Well: c.well}
		table, err := Read(path, options)
		if err != nil {
			t.Fatal(err)
		}
		if kb := table.KB(); fmt.Sprint(table.Kinds()) != c.kinds || (kb == nil) != (c.kb == 0) || kb != nil && *kb != c.kb {
			t.Errorf("%s seems to be %v with KB %v", c.file, table.Kinds(), kb)
		}
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		got := readAs(c.kind, strings.NewReplacer("\r", "", "\ufeff", "").Replace(string(content)), options)
		if rows := strings.Count(got, ";") + 1; rows != c.rows || !strings.HasSuffix(got, c.last) {
			t.Errorf("%s as %s: %d rows, ending %s", c.file, c.kind, rows, got[max(0, len(got)-200):])
		}
	}
}

func TestEveryWellOfTheVolvePicksReads(t *testing.T) {
	table, err := Read(fieldtest.Path(t, "data/volve/Volve_well_picks_modified.csv"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range table.Wells() {
		table.options.Well = name
		if _, _, err := table.Deviation(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if _, _, err := table.Checkshots(); err != nil && !strings.Contains(err.Error(), "TWT has no values") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
