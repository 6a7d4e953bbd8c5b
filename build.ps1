# Usage: ./build.ps1 TARGET [--name=value ...]. With no target it lists them.
$ErrorActionPreference = 'Stop'
$env:DOTNET_NOLOGO = '1'
$env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'
Push-Location $PSScriptRoot
try {
    $restored = dotnet tool restore
    if ($LASTEXITCODE -ne 0) {
        $restored
        exit 1
    }

    if ($args.Count -eq 0 -or "$($args[0])".StartsWith('-')) {
        dotnet cake --description
    }
    else {
        $options = @($args | Select-Object -Skip 1)
        dotnet cake "--target=$($args[0])" @options
    }

    exit $LASTEXITCODE
}
finally {
    Pop-Location
}
