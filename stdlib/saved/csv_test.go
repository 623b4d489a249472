package saved

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSheetsThatLoad(t *testing.T) {
	for want, sheets := range map[string][]string{
		"{0:1 3:2}": {
			"3\n0\n3", "\ufeff3\r\n0\r\n3\r\n\x1a", "3\r0\r3\r", "\xff\xfe3\x00\n\x000\x00\n\x003\x00",
			"load\n3\n\n0\n3\n", "requests\n3\n0\n3\n", "Loads on 3 May\n\nrequests\n3\n0\n3\n", "Gr\xf6\xdfe\n3\n0\n3\n",
			"Report\n\"\"\nload\n3\n0\n3\n", "Report\n\"\"\nrequests\n3\n0\n3\n",
			"3;;\n0;;\n;;\n3;;\n", ",3\n,0\n,3\n", "\"3\"\n\u00a00 \n'3\n", "3.0\n0.00\n+03\n",
			"3.000000000000000000e+00\n0.000000000000000000e+00\n3.000000000000000000e+00\n",
			"bin,load\n1,3\n2,0\n3,3\n", "Load (items)\tServer ID\tcpu\n3\t7\t0.5\n0\t8\t0.1\n3\t9\t0.5\n",
			",load\n0,3\n1,0\n2,3\n", "host,shard,load\na,1,3\na,2,0\nb,1,3\n", "city,load\n\"Rome, IT\",3\n\"Two\nlines\",0\nOslo,3\n",
			"load,count\n0,1\n3,2\n", "Count;Load\n2;3\n1;0\n0;9\n", "sep=;\nload;count\n0,0;1\n3,0;2\n", "load|frequency\n0|1\n3|2\n",
			"Bin loads,,\nExported,2024,\n,,\n,Load,Number of bins\n,0,1\n,3,2\n,,\n", "# load,count\n0, \"1\"\n# a remark, here\n3, 2\n",
			"load  count\n   0      1\n   3      2\n", "load,bins,share\n0,1,0.3333\n3,2,0.6667\n",
		},
		"{1:1234 2:1234567}": {
			"load,count\n1,\"1,234\"\n2,\"1,234,567\"\n", "load;count\n1;1.234\n2;1.234.567\n", "load;count\n1;1 234\n2;1\u202f234\u202f567\n",
			"load\tcount\n1\t1'234\n2\t1_234_567\n", "load;count\n1;1.234,00\n2;1234567\n", "load,count\n1,1.234E+03\n2,1234567.000\n",
		},
		"{1234:1}":                            {"load\n\"1,234\"\n", "1\u00a0234\n"},
		"{1:1 2:1 3:1}":                       {"1\n2\n3\n"},
		"{0:1 1:2 2:3}":                       {"load,bins,share\n0,1,0.2\n1,2,0.3\n2,3,0.5\n", "count,load\n1,0\n2,1\n3,2\n"},
		"{0:367879441171442321 1:1000000000}": {"load,bins\n0,367879441171442321\n1,1000000000\n"},
		"{0:1000000000000000000}":             {"load,bins\n0,1000000000000000000\n"},
	} {
		for _, sheet := range sheets {
			if got, err := decode([]byte(sheet), false); err != nil || got.Sample || got.Runs[0].String() != want {
				t.Errorf("%q: got %v, %v, want %s", sheet, got.Runs, err, want)
			}
		}
	}
}

func TestSheetsThatAreRefused(t *testing.T) {
	for sheet, want := range map[string]string{
		"x,y\n0,5\n1,3\n":                     `line 2: "0,5" is more than one number, and no column is headed "load": put "load,count" above`,
		"1,5\n1,3\n":                          "line 2: the load 1 is on line 1 too, so these are not loads and counts",
		"3,1,4,1,5\n":                         "more than one number",
		"bin,count\n0,5\n1,3\n":               `no column is headed "load"`,
		"web1,5\nweb2,3\n":                    `no column is headed "load"`,
		"count\n5\n3\n":                       `line 1: a lone column headed "count"`,
		"load,servers\n0,5\n1,3\n":            `line 2: "5" under "servers" may say how many bins`,
		"load,share\n0,0.5\n1,0.5\n":          `"0.5" under "share"`,
		"bins,load\n1,50\n2,30\n3,40\n":       `line 1: the column "bins" goes up in ones`,
		"bin,load,count\n1,5,2\n":             "suggests one bin a row",
		"load,load\n1,2\n":                    "mean the same",
		"load,count\n1,5\n\n1,3\n":            "line 4: the load 1 is on line 2 too",
		"host,load\na,5\nb,1\na,3\n":          `line 4: the bin "a" is on line 2 too`,
		"load\n1,234\n5\n":                    `line 2: "234" stands under no heading`,
		"5\n1,234\n":                          `line 2: "234" stands under no heading`,
		"5\n6\n1 234\n":                       `line 3: the load "1 234" may be 1234`,
		"load;count\n1;1.000\n":               `line 2: the count "1.000" may be 1000`,
		"load\tcount\n1,234\t1\n":             `line 2: the load "1,234" may be 1234`,
		"load,count\n0,1.23E+12\n":            `line 2: the count "1.23E+12" may be rounded: format the column`,
		"1e+05\n":                             "may be rounded",
		"3.678794411714423040e+17\n":          "above 2^53",
		"load\n2.5\n":                         `line 2: the load "2.5" is not a whole number`,
		"load\n\"12,34\"\n":                   "not a whole number",
		"load\n0.125\n":                       "not a whole number",
		"load\n2.50e+00\n":                    "not a whole number",
		"load\n5%\n":                          "not a whole number",
		"load\n0x10\n":                        "not a whole number",
		"load\n-1\n":                          "is negative",
		"load\n99999999999999999999\n":        "above the limit of 2^62",
		"load,count\n4000000000,4000000000\n": "overflow",
		"load,count\n1,0\n":                   "there are no bins",
		"load,count\n1,\n":                    "line 2: the count is missing",
		"bin,load\n1,\n":                      "line 2: the load is missing",
		"load\n1\n#N/A\n":                     `line 3: the load "#N/A"`,
		"#DIV/0!\n1\n":                        `line 1: "#DIV/0!" may be a heading or a faulty load`,
		"about 3\n1\n":                        "may be a heading or a faulty load",
		"load\n3\n\"\"\n1\n":                  "line 3: the load is missing",
		"\"\"\n1\n":                           "line 1: the load is missing",
		"NA\n1\n":                             "may be a heading or a faulty load",
		"l2\n1\n":                             "may be a heading or a faulty load",
		"bin,load\n1,5\n2,3\nTotal,8\n":       `line 4: "Total" marks a summary`,
		"bin,load\n1,5\n2,3\n,8\n":            "line 4: the load \"8\" belongs to no",
		strings.Repeat("2\n", 10) + "20\n":    "line 11: the last load, 20, is the sum",
		"name,load\n\"a,1\nb,2\n":             "line 2: a quotation mark",
		"load,count\n":                        "no loads below the headings",
		"\n \n":                               "the file is empty",
		"PK\x03\x04\x14\x00":                  "save the sheet as CSV",
		"load\n1\n\x00\x00\x00\n":             "NUL byte",
		"load,bins\n0,367879441171442000\n1,367879441171443000\n": "as a spreadsheet rounds them",
	} {
		if got, err := decode([]byte(sheet), false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v, want %q", sheet, got.Runs, err, want)
		}
	}
}

func TestBlankRowInALoneColumnGetsAWarning(t *testing.T) {
	for sheet, want := range map[string]bool{"1\n2\n\n3\n": true, "\nload\n\n1\n2\n\n": false, "1\r\r\n2\r\r\n3": false, "bin,load\n1,1\n2,2\n\n3,3": false} {
		if got, err := decode([]byte(sheet), false); err != nil || (got.Warning != "") != want || want && !strings.HasPrefix(got.Warning, "line 3 has no load") {
			t.Errorf("%q: got the warning %q, %v", sheet, got.Warning, err)
		}
	}
}

func TestTwoBareColumnsAreLoadAndCountWithAWarning(t *testing.T) {
	for _, sheet := range []string{"0,5\n1,3\n", "0;5\r\n1;3\r\n", "0\t5\n1\t3"} {
		got, err := decode([]byte(sheet), false)
		if err != nil || got.Runs[0].String() != "{0:5 1:3}" || !strings.Contains(got.Warning, "3 bins of load 1") {
			t.Errorf("%q: got %v with the warning %q, %v", sheet, got.Runs, got.Warning, err)
		}
	}
}

// Whatever loads must survive being saved, and a refusal is one line.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"3\n0\n", "t\nload;count\n1;1.234,00\n", "bin,load\na,1.0e+01\n", readFile(f, "testdata/version1-sample.json")} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := decode(data, false)
		if err != nil {
			if strings.Contains(err.Error(), "\n") || strings.Contains(err.Error(), "%!") && !strings.Contains(string(data), "%") {
				t.Fatalf("garbled message %q", err)
			}
			return
		}
		written, err := encodeJSON(r)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := decode(written, true); err != nil || !cmp.Equal(again.Runs, r.Runs) {
			t.Fatalf("%v came back as %v, %v", r.Runs, again.Runs, err)
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	sheet := []byte("load\n" + strings.Repeat("3\n14\n0\n159\n", 250_000))
	for b.Loop() {
		if _, err := decode(sheet, false); err != nil {
			b.Fatal(err)
		}
	}
}
