"""Writes gis-files.zip, from made-up data, with GDAL 3.6 and PROJ 9.1.

Run it with Debian's python3-gdal and python3-pyproj. The tests need neither.
"""

import os
import shutil
import tempfile
import zipfile
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr
from pyproj import CRS, Transformer

gdal.UseExceptions()
target = Path(__file__).resolve().parents[2] / "src/test/resources/org/epifront/data/gis-files.zip"
os.chdir(tempfile.mkdtemp())
ALPS = (9, 0.01, 0, 46, 0, -0.01)


def system(text):
    srs = osr.SpatialReference()
    srs.SetFromUserInput(text)
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs


def tiff(name, values, kind="Float32", options="", crs="EPSG:4326", at=ALPS, gap=None):
    bands = values.reshape(-1, *values.shape[-2:])
    count, height, width = bands.shape
    image = gdal.GetDriverByName("GTiff").Create(
        name + ".tif", width, height, count, gdal.GetDataTypeByName(kind), options.split()
    )
    if at:
        image.SetGeoTransform(at)
    if crs:
        image.SetSpatialRef(system(crs))
    if gap is not None:
        image.GetRasterBand(1).SetNoDataValue(gap)
    for k in range(count):
        image.GetRasterBand(k + 1).WriteArray(bands[k])
    return image


def pattern(width=37, height=21):
    row, column = np.mgrid[:height, :width]
    return (column * column * 7 + row * 13 + column * row) % 101


# Every layout holds the same pattern, times a factor and plus a term that suit its type.
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"
TYPES = {
    "Byte": (2, 50),
    "Int16": (300, -15000),
    "UInt16": (600, 5000),
    "Int32": (2e7, -1e9),
    "UInt32": (4e7, 2e8),
    "Int64": (1e12, -5e13),
    "UInt64": (2.0**57, 0),
    "Float32": (0.25, -3),
    "Float64": (0.1, -3),
}
with Path("layouts.tsv").open("w") as listing:

    def layout(kind, options, factor, term, width=37, height=21):
        name = "-".join([kind, *(each.split("=")[1] for each in options.split())])
        tiff(name, pattern(width, height) * float(factor) + term, kind, options)
        print(name + ".tif", factor, term, sep="\t", file=listing)

    for kind, (factor, term) in TYPES.items():
        for order in "LITTLE", "BIG":
            layout(kind, f"COMPRESS=LZW PREDICTOR=2 ENDIANNESS={order} {TILES}", factor, term)
            layout(
                kind, f"COMPRESS=DEFLATE ENDIANNESS={order} BIGTIFF=YES BLOCKYSIZE=8", factor, term
            )
    for kind in "Float32", "Float64":
        layout(kind, f"COMPRESS=DEFLATE PREDICTOR=3 {TILES}", *TYPES[kind])
        layout(kind, "COMPRESS=LZW PREDICTOR=3", *TYPES[kind])
    layout("Int16", "COMPRESS=NONE BLOCKYSIZE=8", 1, 0)
    layout("Int16", f"COMPRESS=NONE {TILES}", 1, 0)
    layout("Int32", "COMPRESS=PACKBITS", 1, 0)
    layout("Float32", "NBITS=16", 0.25, -3)
    layout("UInt16", "NBITS=11", 20, 0)
    layout("Byte", "PIXELTYPE=SIGNEDBYTE", 1, 0)
    layout("Float64", "COMPRESS=LZW BLOCKYSIZE=90", 0.1, -3, 120, 90)  # Fills LZW's table.

three = np.stack([pattern() + 1000 * band for band in range(3)])
tiff("bands-pixel", three, "Int16", "COMPRESS=LZW PREDICTOR=2 INTERLEAVE=PIXEL")
tiff("bands-float", three, "Float32", "COMPRESS=DEFLATE PREDICTOR=3 INTERLEAVE=PIXEL")
tiff("bands-planar", three, "Int16", f"COMPRESS=DEFLATE INTERLEAVE=BAND {TILES}")
image = tiff("plain", pattern())
gdal.Translate("cog.tif", image, options="-of COG -co OVERVIEW_COUNT=2")
tiff("zstd", pattern(), options="COMPRESS=ZSTD")
tiff("complex", pattern(), "CFloat32")
tiff("rotated", pattern(), at=(9, 0.01, 0.002, 46, 0.002, -0.01))
tiff("south-up", pattern()[::-1], at=(9, 0.01, 0, 45.79, 0, 0.01))
tiff("point", pattern()).SetMetadataItem("AREA_OR_POINT", "Point")
tiff("no-system", pattern(), crs=None)
tiff("no-place", pattern(), crs=None, at=None)
tiff("world-file", pattern(), options="PROFILE=BASELINE TFW=YES")
Path("world-file.tif.aux.xml").unlink()
tiff("aux", pattern(), options="PROFILE=BASELINE", gap=7)

# The pattern's sevens are gaps.
for name, mark in {"nan": np.nan, "huge": -3.4028234663852886e38, "inexact": -9999.9}.items():
    tiff("gaps-" + name, np.where(pattern() == 7, mark, pattern()), gap=mark)
tiff("gaps-alpha", np.stack([pattern(), 255 * (pattern() != 7)]), "Byte", "ALPHA=YES")
gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
image = tiff("gaps-mask", pattern(), options="COMPRESS=DEFLATE")
image.CreateMaskBand(gdal.GMF_PER_DATASET)
image.GetRasterBand(1).GetMaskBand().WriteArray(255 * (pattern() != 7))
image = tiff("gaps-scaled", 4 * pattern() - 40, "Int16")
image.GetRasterBand(1).SetScale(0.25)
image.GetRasterBand(1).SetOffset(10)
image.GetRasterBand(1).SetNoDataValue(4 * 7 - 40)
image = None

# The world at 30 seconds, sparse but for 600 x 600 cells of 2 people at 5-10°E, 45-50°N,
# and as many of 3 people on either side of the antimeridian at 15-20°S.
image = gdal.GetDriverByName("GTiff").Create(
    "world.tif", 43200, 21600, 1, gdal.GDT_Byte, ["TILED=YES", "SPARSE_OK=YES", "COMPRESS=DEFLATE"]
)
image.SetGeoTransform((-180, 1 / 120, 0, 90, 0, -1 / 120))
image.SetSpatialRef(system("EPSG:4326"))
image.GetRasterBand(1).SetNoDataValue(255)
for people, column, row in (2, 22200, 4800), (3, 0, 12600), (3, 42600, 12600):
    image.GetRasterBand(1).WriteArray(np.full((600, 600), people), column, row)
image = None

# Each system comes as a code, in three dialects of text, and in three kinds of GeoTIFF keys.
SYSTEMS = {
    "EPSG:32618": (-73, 43),
    "EPSG:32734": (19, -33),
    "EPSG:3035": (-8, 40),
    "EPSG:2263": (-73, 40.8),
    "EPSG:2269": (-122, 45.5),
    "EPSG:5070": (-120, 35),
    "EPSG:3577": (150, -34),
    "EPSG:3857": (139, 36),
    "ESRI:54009": (77, 28),
    "ESRI:54008": (-47, -23),
    "EPSG:3413": (-50, 65),
    "EPSG:3031": (166, -77),
    "EPSG:27700": (-3, 56),
    "EPSG:28992": (4.9, 52.4),
    "EPSG:2056": (8.5, 47.4),
    "EPSG:27572": (5, 46),
    "EPSG:31467": (9.5, 50),
    "EPSG:5514": (16, 49),
    "EPSG:6933": (36, -1),
    "EPSG:3994": (170, -44),
    "EPSG:29873": (116, 6),
    "EPSG:3375": (101.7, 3.1),
    "EPSG:5880": (-43, -22),
    "EPSG:2053": (28, -26),
    "EPSG:4087": (30, 60),
    "ESRI:54030": (100, 14),
    "EPSG:3068": (13.4, 52.5),
    "EPSG:4277": (-3, 56),
    "EPSG:26718": (-74, 41),
    "EPSG:3571": (-150, 65),
    "+proj=sinu +R=6371007.181": (25, -12),
    "+proj=aeqd +lat_0=-19.5 +lon_0=131.5 +datum=WGS84": (-175, -21),
    "+proj=aea +lat_1=20 +lat_2=40 +R=6371000": (10, 35),
    "+proj=tmerc +lat_0=35 +R=6371000": (3, 30),
}
with Path("systems.tsv").open("w") as listing:
    for k, (name, (lon, lat)) in enumerate(SYSTEMS.items()):
        crs = CRS(name)
        x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(lon, lat)
        texts = [crs.to_wkt(dialect) for dialect in ("WKT1_ESRI", "WKT1_GDAL", "WKT2_2019")]
        print(name, lon, lat, x, y, *texts, sep="\t", file=listing)
        at = (x, 1 if crs.is_projected else 1e-5, 0, y, 0, -1 if crs.is_projected else -1e-5)
        bare = crs.to_json_dict()
        bare.pop("id", None)
        bare.get("conversion", {}).pop("id", None)
        bare["name"] = "unnamed"
        one = np.ones((1, 1))
        tiff(f"system-{k}-code", one, crs=name, at=at)
        tiff(f"system-{k}-keys", one, crs=CRS(bare).to_wkt(), at=at)
        tiff(f"system-{k}-esri", one, options="GEOTIFF_KEYS_FLAVOR=ESRI_PE", crs=texts[0], at=at)

# 1,000 people in each of 20 x 20 cells of 2 km, centred on 9°E, 47°N.
for name, crs in {"laea": "EPSG:3035", "mollweide": "ESRI:54009", "mercator": "EPSG:3857"}.items():
    x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(9, 47)
    at = (x - 20000, 2000, 0, y + 20000, 0, -2000)
    image = tiff("people-" + name, np.full((20, 20), 1000), "Int16", "COMPRESS=LZW", crs, at)
    gdal.Translate(f"people-{name}.asc", image, format="AAIGrid")
    Path(f"people-{name}.asc.aux.xml").unlink()
image = None


def shapes(
    path, name, geometries, crs="EPSG:32632", options=(), names=("Zürich", "Genève", "Chur")
):
    driver = ogr.GetDriverByName("GPKG" if path.endswith("gpkg") else "ESRI Shapefile")
    source = driver.Open(path, 1) if Path(path).exists() else driver.CreateDataSource(path)
    kind = ogr.CreateGeometryFromWkt(geometries[0]).GetGeometryType()
    layer = source.CreateLayer(
        name, crs and system(crs), 0 if path.endswith("gpkg") else kind, list(options)
    )
    types = {
        "name": ogr.OFTString,
        "people": ogr.OFTInteger,
        "share": ogr.OFTReal,
        "day": ogr.OFTDate,
    }
    for field in types.items():
        layer.CreateField(ogr.FieldDefn(*field))
    for k, text in enumerate(geometries):
        feature = ogr.Feature(layer.GetLayerDefn())
        for field, value in zip(
            types, (names[k], 100 * (k + 1), None if k else 0.25, "2020/02/24"), strict=False
        ):
            feature.SetField(field, value)
        feature.SetGeometry(text and ogr.CreateGeometryFromWkt(text))
        layer.CreateFeature(feature)


def ring(west, south, east, north, more=""):
    corners = (west, south), (east, south), (east, north), (west, north), (west, south)
    return (
        "(" + ",".join(f"{500000 + 1000 * x} {5205000 + 1000 * y}{more}" for x, y in corners) + ")"
    )


# In km from 9°E, 47°N: land with a lake that has an island, its neighbour, and no shape at all.
LANDS = [
    f"MULTIPOLYGON(({ring(-50, -50, 50, 50)},{ring(35, 35, 45, 45)}),({ring(38, 38, 40, 40)}))",
    f"POLYGON({ring(50, -50, 60, 50)})",
    None,
]
ROAD = "(500000 5205000 1 2,503000 5209000 3 4)"
shapes("lands.shp", "lands", LANDS, options=["ENCODING=UTF-8"])
shapes("heights.shp", "heights", [f"POLYGON ZM({ring(0, 0, 10, 10, ' 5 6')})"])
shapes(
    "roads.shp", "roads", [f"MULTILINESTRING ZM({ROAD},(500000 5205000 0 0,500000 5207000 0 0))"]
)
shapes("towns.shp", "towns", ["POINT M(500000 5205000 1)", "POINT M(510000 5205000 1)"])
shapes("farms.shp", "farms", [f"MULTIPOINT ZM{ROAD}"])
for name, encoding in {"page": "CP1251", "byte": "LDID/201"}.items():
    shapes(name + ".shp", name, LANDS[:1], options=["ENCODING=" + encoding], names=["Москва"])
shapes("lands.gpkg", "lands", LANDS)
shapes("layers.gpkg", 'a "b"; DROP TABLE c', LANDS)
shapes("layers.gpkg", "roads", [f"LINESTRING ZM{ROAD}"])
shapes("layers.gpkg", "curves", ["CIRCULARSTRING(500000 5205000,501000 5206000,502000 5205000)"])
shapes("layers.gpkg", "nowhere", LANDS, crs=None)
shapes(
    "pole.shp", "pole", ["POLYGON((-5e5 -5e5,5e5 -5e5,5e5 5e5,-5e5 5e5,-5e5 -5e5))"], "EPSG:3571"
)
shapes(
    "seam.shp",
    "seam",
    ["POLYGON((-1e5 -3e6,1e5 -3e6,1e5 -28e5,-1e5 -28e5,-1e5 -3e6))"],
    "EPSG:3571",
)

with zipfile.ZipFile(target, "w") as archive:
    for name in sorted(file.name for file in Path().iterdir()):
        with Path(name).open("rb") as file:
            archive.writestr(zipfile.ZipInfo(name), file.read(), zipfile.ZIP_DEFLATED, 9)
shutil.rmtree(Path.cwd())
