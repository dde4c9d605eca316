/* What each format and dialect reads as. A case is the text of a file, and its rows or its error.
 */
#include "unit/io_checks.h"

typedef struct {
    const char *text, *expected;
} Case;

static void check_cases(Input input, const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        write_text(input.paths[0], cases[i].text);
        expect_reading(&input, cases[i].expected);
    }
}

#define CHECK(path, options, cases)                                                                \
    check_cases((Input){{path}, NULL, options, NULL, false}, cases, COUNT(cases))

static const pg_read_options plain = {0};
static const pg_read_options weighted = {.weights = true};

static void separators_are_detected(void **state) {
    (void)state;
    static const Case cases[] = {
        {"", ""},
        {"# nothing\n\n", ""},
        {"  1   2 \n\n% note\n3\t\t4 more words", "1>2 3>4"},
        {"1\t2\n3\t4\n5 6\n7\t8 9\n", "1>2 3>4 5>6 7>8"},
        {"1, 2\r\n3 ,4,\r\n,,\r\n", "1>2 3>4"},
        {"1|2\r3|4\r", "1>2 3>4"},
        {"\357\273\2771;2;1,5\n\357\273\2773;4;2\n", "1>2 3>4"},
        {"sep=;\na,b;c,d\n", "a,b>c,d"},
        {"New York,Los Angeles\nSan Jose,New York\n", "New York>Los Angeles San Jose>New York"},
        {"Doe, J\tRoe, K\nRoe, K\tPoe, E\n", "Doe, J>Roe, K Roe, K>Poe, E"},
        {"Doe, J|Roe, K\nRoe, K|Poe, E\n", "Doe, J>Roe, K Roe, K>Poe, E"},
        {"h/a,1 h/b\nh/b h/c\nh/c h/d\n", "h/a,1>h/b h/b>h/c h/c>h/d"},
        {"1,2,some words\n3,4,a;b\n", "1>2 3>4"},
        {"1,2\n3 4\n5,6\n",
         "g:2: error: expected a source and a target in 2 columns separated by commas"},
        {"1\t2\n3\t\t9\n5\t6\n", "g:2: error: the target (column 2) is empty"},
        {"a -> b\n", "g:1: error: '->' stands where the target should"},
        {"1 2\n3\n", "g:2: error: expected a source and a target"},
        {"5\n1 2\n", "g:1: error: expected a source and a target"},
    };
    CHECK("g", plain, cases);
}

static void cells_may_be_quoted(void **state) {
    (void)state;
    static const Case cases[] = {
        {"\"1\",\"2\"\n", "1>2"},
        {"\"a b\" \"c\"\"d\"\n", "a b>c\"d"},
        {"\"#a\",\"b,\r\n#c\"\nd,e\n", "#a>b,\r\n#c d>e"},
        {"1,2,\"a note\n3,4,over\nlines\"\n5,6,x\n", "1>2 5>6"},
        {"5\"\t\"Heroes\"_(album)\n", "5\">\"Heroes\"_(album)"},
        {"a,b\nc,\"d\ne,f\n", "g:2: error: a quote is opened here and not closed"},
        {"1 2\n\"3 4\n", "g:2: error: a quote is opened here and not closed"},
    };
    CHECK("g", plain, cases);
}

static void ids_are_integers_or_names(void **state) {
    (void)state;
    static const Case cases[] = {
        {"9223372036854775807 -9223372036854775808\n-1 0\n",
         "9223372036854775807>-9223372036854775808 -1>0"},
        {"7 007\n", "7>007"},
        {"a b\nJos\351 b\n", "g:2: error: the name 'Jos\\xe9' is not valid UTF-8"},
        {"1 9223372036854775808\n2 99999999999999999999\n",
         "1>9223372036854775808 2>99999999999999999999"},
        {"a@x.org http://x/?a=1#b\n", "a@x.org>http://x/?a=1#b"},
    };
    CHECK("g", plain, cases);
    static const Case as_numbers[] = {
        {"007 7.0\n1e+05 +2\n", "7>7 100000>2"},
        {"1 2\n3 x\n", "g:2: error: the id 'x' is not a 64-bit integer"},
    };
    static const Case as_names[] = {{"Jos\351 b\n", "Jos\351>b"}};
    CHECK("g", (pg_read_options){.ids = PG_IDS_NUMBERS}, as_numbers);
    CHECK("g", (pg_read_options){.ids = PG_IDS_NAMES}, as_names);
}

static void headers_need_evidence(void **state) {
    (void)state;
    static const Case cases[] = {
        {"source,target\n", ""},
        {"Target , Source\na,b\n", "b>a"},
        {",src,dst\n0,5,6\n", "5>6"},
        {"ToNodeId\tFromNodeId\n1\t2\n", "2>1"},
        {"# dst src\n1 2\n", "2>1"},
        {"\"from\" \"to\"\n\"1\" 5 6\n\"2\" 6 7\n", "5>6 6>7"},
        {"u v\n1 2\n", "1>2"},
        {"parent,child\na,b\n", "a>b"},
        {"user,item\n1,a\n2,b\n", "1>a 2>b"},
        {"who,whom,calls\na,b,3\n", "a>b"},
        {"From Node To Node\n1 2\n", "1>2"},
        {"Flights, 2024\nby route\n\nsource,target,km\na,b,1\n", "a>b"},
        {"Report,,\n,,\nGroup,,Values\nsource,target,km\na,b,1\n", "a>b"},
        {"A small graph\n\na b\nb c\n", "a>b b>c"},
        {"source,target\n1,2\nsource,target\n3,4\n", "1>2 3>4"},
        {"a b\nb c\n", "a>b b>c"},
        {"start end\nend x\n", "start>end end>x"},
        {"x y\n1 2\n2 x\n", "x>y 1>2 2>x"},
        {"a b\n1 c\n", "a>b 1>c"},
        {"the,of\nfrom,to\n", "the>of from>to"},
        {"a,b\nsource,target\nc,d\n", "g:2: error: this looks like a header, but the row 'a,b'"},
        {"target,weight\na,1\n", "g:1: error: the header has no column for the source"},
        {"source,target\na,b\nDoe, J,c\nc,d\n", "g:3: error: the row 'Doe, J,c' has 3 cells"},
    };
    CHECK("g", plain, cases);
}

static void row_numbers_are_not_ids(void **state) {
    (void)state;
    static const Case cases[] = {
        {",u,v\n0,10,20\n1,20,30\n", "10>20 20>30"},
        {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",10,20,5\n\"2\",20,30,6\n", "10>20:5 20>30:6"},
        {"Unnamed: 0,who,whom\n0,a,b\n1,b,c\n", "a>b b>c"},
        {",source,target,km\n0,10,20,5\n", "10>20:5"},
        {"id,node1,node2\n0,10,20\n", "10>20"},
        {"edge_id,a,other,length\n0,10,20,5\n", "10>20:5"},
        {"\"from\" \"to\"\n\"1\" 10 20\n\"2\" 20 30\n", "10>20 20>30"},
        {"\"from\" \"to\" \"km\"\n\"1\" 10 20 5\n", "10>20:5"},
        {",target,km\n10,20,5\n", "10>20:5"},
        {",friend,weight\n10,20,5\n", "10>20:5"},
        {"id,friend,calls\n10,20,5\n", "10>20:5"},
        {"user_index,item_index,rating\n10,20,5\n", "10>20:5"},
    };
    CHECK("g", weighted, cases);
}

static void options_override_detection(void **state) {
    (void)state;
    static const Case with_header[] = {
        {"a b\nc d\n", "c>d"}, {"0,1\n5,6\n", "5>6"}, {"# src dst\n1 2\n", "1>2"}};
    static const Case without_header[] = {{"source target\n1 2\n", "source>target 1>2"}};
    static const Case by_name[] = {
        {"km,b,A\n2.5,x,y\n", "y>x:2.5"},
        {"# a b km\n1 2 3\n", "1>2:3"},
        {"a,b\n1,2\n", "g:1: error: no header has all the columns of --columns a,b,km"},
    };
    static const Case by_position[] = {{"x 1 2 9\ny 3 4 9\n", "2>1 4>3"},
                                       {"t u v\nx 1 2\n", "2>1"}};
    static const Case as_edges[] = {{"3 2\n1 2\n", "3>2 1>2"}};
    CHECK("g", (pg_read_options){.header = PG_HEADER_YES}, with_header);
    CHECK("g", (pg_read_options){.header = PG_HEADER_NO}, without_header);
    CHECK("g", ((pg_read_options){.columns = "a,b,km", .weights = true}), by_name);
    CHECK("g", ((pg_read_options){.columns = "3,2", .weights = true}), by_position);
    CHECK("g.graph", (pg_read_options){.format = PG_FORMAT_EDGES}, as_edges);
    pg_read_options options = {0};
    assert_true(pg_read_options_format(&options, "mtx") &&
                pg_read_options_columns(&options, "a,2"));
    assert_false(pg_read_options_format(&options, "xml") || pg_read_options_ids(&options, "x") ||
                 pg_read_options_columns(&options, "0,1") ||
                 pg_read_options_columns(&options, "a") ||
                 pg_read_options_columns(&options, "a,b,c,d"));
}

static void weights_are_read_when_asked_for(void **state) {
    (void)state;
    static const Case cases[] = {
        {"1 2\n3 4 # note\n", "1>2 3>4"},
        {"1 2 0.1\n1 2 00.30\n1 2 7.\n1 2 1234567.8901234\n",
         "1>2:0.1 1>2:0.3 1>2:7 1>2:1234567.8901234"},
        {"1 2 5 1700000000\n3 4 -.5e1\n5 6 inf\n7 8 -0\n", "1>2:5 3>4:-5 5>6:inf 7>8:0"},
        {"a;b;1,5\nb;c;2.5\n", "a>b:1.5 b>c:2.5"},
        {"1\t2\t4,5\n2\t3\t1,250\n3\t4\t-0,5e1\n", "1>2:4.5 2>3:1.25 3>4:-5"},
        {"1;2;1,250\n", "1>2:1.25"},
        {"1;2;0.5\n2;3;1.250\n", "1>2:0.5 2>3:1.25"},
        {"1;2;1.600\n2;3;4,5\n", "g:1: error: the point in '1.600' may mark thousands"},
        {"a;b;4,5\nb;c;-12.000\n", "g:2: error: the point in '-12.000' may mark thousands"},
        {"1;2;4.5\n2;3;1,600\n", "g:2: error: the weight '1,600' is not a number"},
        {"Weight,to,from\n3,1,2\n", "2>1:3"},
        {"source,target,minutes\n1,2,3\n", "1>2:3"},
        {"source,target,timestamp\n1,2,3\n", "1>2"},
        {"# SRC DST UNIXTS\n1 2 3\n", "1>2"},
        {"source,target,kind\n1,2,road\n", "1>2"},
        {"a b {'kind': 'x', 'weight': 2}\nb c {'weight': 0.5, 'k': 1}\n", "a>b:2 b>c:0.5"},
        {"1 2 {}\n", "1>2"},
        {"1 2 3\n4 5\n", "g:2: error: the weight is missing"},
        {"1 2 3\n4 5 nan\n", "g:2: error: the weight 'nan' is not a number"},
        {"1\t2\t1,250\n", "g:1: error: the weight '1,250' is not a number"},
        {"a;b;1.250,5\n", "g:1: error: the weight '1.250,5' is not a number"},
    };
    static const Case unread[] = {{"1 2 3\n4 5 n/a\n6 7\n", "1>2 4>5 6>7"}};
    CHECK("g", weighted, cases);
    CHECK("g", plain, unread);
}

#define BANNER "%%MatrixMarket matrix "

static void banners_are_obeyed(void **state) {
    (void)state;
    static const Case cases[] = {
        {"% sym posweighted\n% 2 3 3\n1 2 5\n2 3 1 99\n", "1>2:5 2>3:1"},
        {"% asym unweighted\n1 2 7 99\n", "1>2"},
        {"% asym unweighted\n% 3 2 2\n1 2\n",
         "g:2: error: the header declares 3 edges, but the file has 1"},
        {"% bip unweighted\n1 1\n", "g:1: error: this network is bipartite"},
        {BANNER "coordinate real general\n%\n\n 3 3 2\n1 2 .5\n3  3 1\n", "1>2:0.5 3>3:1"},
        {BANNER "coordinate pattern symmetric\n9 9 0\n", ""},
        {BANNER "coordinate pattern general\n2 2 1\n1 2\n2 1\n",
         "g:2: error: the header declares 1 edge, but the file has 2"},
        {BANNER "coordinate pattern general\n2 2 1\n0 1\n",
         "g:3: error: the vertex '0' is not among the 1 to 2"},
        {BANNER "coordinate pattern general\n2 2 1\n1 3\n",
         "g:3: error: the vertex '3' is not among"},
        {BANNER "coordinate real general\n2 2 1\n1 2\n",
         "g:3: error: expected 'source target weight'"},
        {BANNER "coordinate pattern general\n2 3 0\n", "g:2: error: the matrix is 2 x 3"},
        {BANNER "coordinate pattern general\n", "g:2: error: the file ends before the line"},
        {BANNER "coordinate complex general\n", "g:1: error: the banner says 'complex'"},
        {BANNER "array real general\n", "g:1: error: the banner says 'array'"},
        {BANNER "coordinate real general\n2147483647 2147483647 0\n",
         "g:2: error: the header declares 2147483647 vertices, and the limit"},
        {BANNER "coordinate real general\n9 9 9000000000000000000\n",
         "g:2: error: the header declares 9000000000000000000 edges"},
    };
    CHECK("g", weighted, cases);
}

static void dimacs_is_read(void **state) {
    (void)state;
    static const Case cases[] = {
        {"c one\np sp 3 2\nc\na 1 2 7\nc two\na 3 1 1\n", "1>2:7 3>1:1"},
        {"p edge 2 1\ne 1 2\n", "1>2"},
        {"p sp 2 1\ne 1 2 1\n", "g:2: error: expected 'a source target weight'"},
        {"p sp 2 2\na 1 2 1\n", "g:1: error: the header declares 2 edges, but the file has 1"},
    };
    static const Case by_name[] = {{"a 1 2 3\n", "g.gr:1: error: expected the line 'p sp"}};
    CHECK("g", weighted, cases);
    CHECK("g.gr", weighted, by_name);
}

static void metis_is_read(void **state) {
    (void)state;
    static const Case cases[] = {
        {"% a\n4 1\n\n% b\n4\n\n2\n\n\n", "2>4 4>2"},
        {"2 1 011 2\n8 9 2 5\n8 9 1 5\n", "1>2:5 2>1:5"},
        {"2 4 100\n2 2\n1 1\n", "1>2 1>2 2>1 2>1"},

        {"2 1 100\n9 2\n9 1\n", "1>2 2>1"},
        {"3 2\n2 3\n\n\n", "1>2 1>3"},
        {"2 2\n2\n1\n", "g.graph:1: error: the header declares 2 edges"},
        {"3 1\n2\n1\n",
         "g.graph:1: error: the header declares 3 vertices, but the file has lines for 2"},
        {"2 1\n2\n1\n1\n", "g.graph:4: error: this is the line of vertex 3"},
        {"2 1 1\n2 5\n1\n", "g.graph:3: error: the last neighbour has no weight"},
        {"2 1 10\n\n1 1\n", "g.graph:2: error: by the header's fmt"},
        {"1 2 7\n", "g.graph:1: error: expected the line 'vertices edges"},
    };
    static const Case once[] = {{"2 3\n2 1 2\n1 1\n", "1>2 1>1 1>2"}, {"2 1\n\n1\n", "2>1"}};
    CHECK("g.graph", weighted, cases);
    CHECK("g.graph", (pg_read_options){.keep_duplicates = true}, once);
}

static void pregel_is_read(void **state) {
    (void)state;
    static const Case cases[] = {
        {"1\t2 2 3 \n4\t0\n", "1>2 1>3 4"},
        {"a\t1 b\n", "a>b"},
        {"1\t1 2\n2\t3 1 4\n", "g:2: error: the count says 3 neighbours, but the line lists 2"},
        {"1\n", "g:1: error: expected 'id count neighbour ...'"},
    };
    static const Case detected[] = {{"1\t2 5 6\n4\t0\n", "1>5 1>6 4"}, {"1\t1 5\n", "1>1"}};
    CHECK("g", (pg_read_options){.format = PG_FORMAT_PREGEL}, cases);
    CHECK("g", plain, detected);
}

static void other_formats_are_refused_by_name(void **state) {
    (void)state;
    static const Case cases[] = {
        {"<?xml version=\"1.0\"?>\n", "g:1: error: this looks like XML"},
        {"{\"nodes\": [1, 2]}\n", "g:1: error: this looks like JSON"},
        {"digraph G {\n", "g:1: error: this looks like Graphviz"},
        {"graph [\n", "g:1: error: this looks like GML"},
        {"*Vertices 3\n", "g:1: error: this looks like Pajek"},
        {"\3757zXZ", "g:1: error: this is compressed with xz"},
        {"PK\3\4", "g:1: error: this is a zip archive"},
    };
    CHECK("g", plain, cases);
}

static void attribute_files_are_read(void **state) {
    (void)state;
    static const Case numbers[] = {
        {"# c\n1 0.5\n\n02 inf\n", "1=0.5@v:2 2=inf@v:4"},
        {"id;score\n1;0,5\n", "1=0.5@v:2"},
        {"1\t0,5\n2\t1.600\n", "v:2: error: the point in '1.600' may mark thousands"},
        {"vertex\tG\tF\n1\t2\t3\n", "1=3@v:2"},
        {",id,F\n0,7,20\n", "7=20@v:2"},
        {"\"\",\"node\",\"score\"\n\"1\",7,20\n", "7=20@v:2"},
        {"\"id\" \"F\"\n\"1\" 7 20\n", "7=20@v:2"},
        {"F,id\n20,7\n", "7=20@v:2"},
        {"name,id,F\nJo,7,20\n", "7=20@v:2"},
        {",name,F\n7,Jo,20\n", "7=20@v:2"},
        {",F\n7,20\n", "7=20@v:2"},
        {"1 oops\n", "1=oops@v:1"},
        {"vertex,G,H\n1,2,3\n", "v:1: error: the header 'vertex,G,H' has several columns"},
        {"x 1\n", "v:1: error: 'x' is not a vertex of this graph"},
        {"1 1\n2\n", "v:2: error: expected an id and a value"},
        {"1,0,5\n", "v:1: error: the row '1,0,5' has 3 cells"},
    };
    static const Case edges[] = {
        {"a (b, 1)\nb (c,2)\n", "a=(b, 1)@v:1 b=(c,2)@v:2"},
        {"name,F\na b,\"(c,1)\"\nd,(e,2)\n", "a b=(c,1)@v:2 d=(e,2)@v:3"},
    };
    check_cases((Input){.paths = {"v"}, .type = &pg_type_float}, numbers, COUNT(numbers));
    check_cases((Input){.paths = {"v"}, .type = &pg_type_edge, .named = true}, edges, COUNT(edges));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators_are_detected),
        cmocka_unit_test(cells_may_be_quoted),
        cmocka_unit_test(ids_are_integers_or_names),
        cmocka_unit_test(headers_need_evidence),
        cmocka_unit_test(row_numbers_are_not_ids),
        cmocka_unit_test(options_override_detection),
        cmocka_unit_test(weights_are_read_when_asked_for),
        cmocka_unit_test(banners_are_obeyed),
        cmocka_unit_test(dimacs_is_read),
        cmocka_unit_test(metis_is_read),
        cmocka_unit_test(pregel_is_read),
        cmocka_unit_test(other_formats_are_refused_by_name),
        cmocka_unit_test(attribute_files_are_read),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, NULL);
}
