# Unpacks the OpenBLAS release archive where Msa.Native looks for it, after checking its SHA-256.
# Does nothing where it is installed already. -Archive takes a copy that was downloaded beforehand.
param([string] $Archive, [string] $Destination = (Join-Path $env:LOCALAPPDATA 'Msa.Native/openblas'))

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$version = '0.3.30'
$flavour, $sha256 = if ($env:PROCESSOR_ARCHITECTURE -eq 'ARM64') {
    'woa64-dll', '5bbd8c6ca5a4c415ff58d5e18378b35bc1e81f46e6c385753eff367ff7474819'
}
else {
    'x64', '8b04387766efc05c627e26d24797ec0d4ed4c105ec14fa7400aa84a02db22b66'
}

$library = Join-Path $Destination 'bin/libopenblas.dll'
if (Test-Path -LiteralPath $library) {
    exit 0
}

$scratch = New-Item -ItemType Directory -Path (Join-Path ([IO.Path]::GetTempPath()) ([Guid]::NewGuid()))
try {
    if (-not $Archive) {
        $Archive = Join-Path $scratch 'openblas.zip'
        Invoke-WebRequest -UseBasicParsing -OutFile $Archive `
            -Uri "https://github.com/OpenMathLib/OpenBLAS/releases/download/v$version/OpenBLAS-$version-$flavour.zip"
    }

    $actual = (Get-FileHash -Algorithm SHA256 -LiteralPath $Archive).Hash
    if ($actual -ne $sha256) {
        throw "$Archive has SHA-256 $actual, not $sha256. Nothing was installed."
    }

    Expand-Archive -LiteralPath $Archive -DestinationPath (Join-Path $scratch 'unpacked')

    # The two archives differ in their folders and in the library's name. It is copied last, since it marks a whole install.
    $found = Get-ChildItem -LiteralPath $scratch -Recurse -Filter '*openblas.dll' | Select-Object -First 1
    $bin = New-Item -ItemType Directory -Force -Path (Split-Path $library)
    Get-ChildItem -LiteralPath $found.DirectoryName -Filter '*.dll' | Where-Object Name -NE $found.Name | Copy-Item -Destination $bin
    Copy-Item -LiteralPath $found.FullName -Destination "$library.partial"
    Move-Item -LiteralPath "$library.partial" -Destination $library
    "Installed $library"
}
finally {
    Remove-Item -LiteralPath $scratch -Recurse -Force
}
